#include <fmt/core.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/cli/command.h"
#include "tb/config/quantities.h"
#include "tb/verify/verify.h"

namespace pagewave {
namespace {

// The cases that exercise the modules named; else the user's modules; else all.
std::vector<VerifyCase> cases_to_verify(const Arguments& arguments, const RtlSources& sources) {
  const std::vector<std::string>& modules =
      arguments.operands.empty() ? sources.replaced_modules() : arguments.operands;
  std::vector<VerifyCase> chosen;
  for (const VerifyCase& known : all_verify_cases()) {
    const auto exercised = [&](const std::string& module) { return known.exercises(module); };
    if (modules.empty() || std::any_of(modules.begin(), modules.end(), exercised))
      chosen.push_back(known);
  }
  for (const std::string& module :
       arguments.operands.empty() && !chosen.empty() ? arguments.operands : modules) {
    const auto exercises = [&](const VerifyCase& known) { return known.exercises(module); };
    if (std::any_of(chosen.begin(), chosen.end(), exercises)) continue;
    throw InputError(fmt::format(
        "verify has no case for {}. Name tlb, walker, timer, tracker or a module inside them, such "
        "as aging_registers. The whole MMU is checked by 'pagewave run --lockstep'.",
        quote(module)));
  }
  return chosen;
}

void print_coverage(const std::string& block,
                    const std::map<std::string_view, std::uint64_t>& counts) {
  const auto reached =
      std::count_if(counts.begin(), counts.end(), [](auto& each) { return each.second > 0; });
  fmt::print("\n{}: {} of {} functional cases covered\n", block, reached, counts.size());
  for (const auto& [name, count] : counts) {
    fmt::print("  {:>9}  {}\n", count > 0 ? with_commas(count) : "MISSED", name);
  }
}

void verify_blocks(const Arguments& arguments) {
  const RtlSources sources(arguments.value("rtl-dir"));
  VerifyOptions options{read_count("seed", arguments.value("seed", "1"), {0, low_bits(64)}),
                        read_count("cycles", arguments.value("cycles", "100000"), {1, bit(40)}),
                        ""};
  if (arguments.has("line-coverage"))
    std::filesystem::create_directories(arguments.value("line-coverage"));
  std::map<std::string, std::map<std::string_view, std::uint64_t>> covered;
  int number = 0;
  for (const VerifyCase& chosen : cases_to_verify(arguments, sources)) {
    if (arguments.has("line-coverage")) {
      options.coverage_file =
          fmt::format("{}/{}-{}.dat", arguments.value("line-coverage"), chosen.block, ++number);
    }
    const Coverage coverage = verify(chosen, sources, options);
    for (const auto& [name, count] : coverage.counts()) covered[chosen.block][name] += count;
    fmt::print("ok  {:<8}{}\n", chosen.block, chosen.options);
    static_cast<void>(std::fflush(stdout));
  }
  for (const auto& [block, counts] : covered) print_coverage(block, counts);
  fmt::print("\nThe RTL matched the model in all {} cycles of each case.\n",
             with_commas(options.cycles));
}

}  // namespace

Command verify_command() {
  return {
      "verify",
      "Check RTL blocks against the model under random stimulus",
      "BLOCK",
      table_options({"rtl-dir"}) +
          std::vector<OptionText>{{"seed", "N", "1", "of the stimulus", "Stimulus"},
                                  {"cycles", "N", "100000", "for each case", "Stimulus"},
                                  {"line-coverage", "DIR", "", "write Verilator's counts there"}},
      "  pagewave verify tlb\n  pagewave verify --rtl-dir my-rtl     # the modules in my-rtl\n",
      verify_blocks};
}

}  // namespace pagewave
