#include "tb/rtl/run_verilator.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/subprocess.h"
#include "tb/rtl/unit_files.h"

namespace pagewave {

void refuse_to_compile(std::string_view what, std::string_view tool, std::string_view output) {
  throw InputError(fmt::format("{} does not compile. {} says:\n{}", what, tool,
                               with_users_file_names(trim(output.substr(0, 4000)))));
}

// A .v file is Verilog-2001, in which `ref` and `bit` are ordinary names. The 2005 edition only
// adds such things as $clog2. A design that fails so is tried as SystemVerilog throughout.
std::string run_verilator(std::vector<std::string> words, const std::filesystem::path& folder,
                          std::string_view what) {
  words.emplace_back("+1364-2005ext+v");
  const ProgramResult as_named = run_program(words, folder);
  if (as_named.status == 0) return as_named.output;
  words.pop_back();
  const ProgramResult as_system_verilog = run_program(words, folder);
  if (as_system_verilog.status != 0) refuse_to_compile(what, words.front(), as_named.output);
  return as_system_verilog.output;
}

}  // namespace pagewave
