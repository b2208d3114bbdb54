// `pagewave verify`: one block of RTL against its model, under random stimulus.
#pragma once

#include "tb/rtl/rtl_design.h"
#include "tb/verify/stimulus.h"

namespace pagewave {

struct VerifyCase {
  std::string block;    // tlb, walker, timer or tracker
  std::string options;  // of `pagewave run`, that give its parameters
  std::string modules;  // that it exercises besides the block's own, between blanks

  bool exercises(std::string_view module) const;
};

const std::vector<VerifyCase>& all_verify_cases();

struct VerifyOptions {
  std::uint64_t seed;
  Cycles cycles;
  std::string coverage_file;  // for Verilator's line coverage, or empty
};

// Throws a CheckFailure at the first difference.
Coverage verify(const VerifyCase& verify_case, const RtlSources& sources,
                const VerifyOptions& options);

}  // namespace pagewave
