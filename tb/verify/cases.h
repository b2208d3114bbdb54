// What `pagewave verify` tries. A case is one block of one machine.
#pragma once

#include <string>
#include <vector>

#include "hw/mmu/mmu_config.h"

namespace pagewave {

struct VerifyCase {
  std::string block;         // such as tlb, walker, timer or tracker
  std::string options;       // of `pagewave run`, that give its parameters
  std::string modules;       // that it exercises besides the block's own, between blanks
  std::string rtl_dir = {};  // where to look for a policy that is only Verilog
  // With a note, if a module of the user's cannot be built for it.
  bool may_be_left_out = false;

  bool exercises(std::string_view module) const;
};

// Each block at its default size and in some odd shapes, for the trackers known so far.
std::vector<VerifyCase> default_cases(const std::string& rtl_dir);
// Each block at the ends of its keys' and options' ranges.
std::vector<VerifyCase> range_end_cases(const std::string& rtl_dir);
// The default cases without an --rtl-dir, as they were at the first call.
const std::vector<VerifyCase>& all_verify_cases();
// A case for each block of the machine that these options of `pagewave run` give.
std::vector<VerifyCase> cases_of_machine(const std::string& options, const std::string& rtl_dir);

MmuConfig machine_of(const VerifyCase& verify_case);

}  // namespace pagewave
