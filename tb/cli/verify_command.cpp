#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/cli/command.h"
#include "tb/config/own_unit.h"
#include "tb/config/quantities.h"
#include "tb/rtl/adapter.h"
#include "tb/rtl/verilog_schemes.h"
#include "tb/verify/plan.h"
#include "tb/verify/report.h"
#include "tb/verify/run_cases.h"

namespace pagewave {
namespace {

// The options that set the RTL's parameters.
std::vector<OptionText> shaping_options() {
  return table_options({"machine", "policy", "frames", "Translation"});
}

// These describe a machine too, but its RTL is the same whatever they say.
std::vector<OptionText> timing_options() {
  return table_options({"tick", "rm", "r-on-load", "lazy-fence", "data-latency", "mem-latency",
                        "trap-latency", "disk-latency", "disk-seek", "disk"});
}

// The options of the one machine to try, if the user has described one.
std::optional<std::string> described_machine(const Arguments& arguments) {
  const auto given = [&](const OptionText& option) { return arguments.has(option.name); };
  const std::vector<OptionText> describing = shaping_options() + timing_options();
  if (!arguments.has("config") && std::none_of(describing.begin(), describing.end(), given))
    return std::nullopt;

  Settings settings = arguments.settings;
  settings["engine"] = "rtl";
  make_config(settings);  // refuses what `run` would

  for (const OptionText& option : timing_options()) {
    if (std::count(arguments.order.begin(), arguments.order.end(), option.name) == 0) continue;
    fmt::print(stderr, "note: the RTL is the same for any --{}, and so are its checks.\n",
               option.name);
  }
  std::string options;
  for (const OptionText& option : shaping_options() + table_options({"seed"})) {
    if (!given(option)) continue;
    std::string value = arguments.value(option.name);
    value.erase(std::remove(value.begin(), value.end(), ' '), value.end());
    options += fmt::format(" --{} {}", option.name, value);
  }
  return std::string(trim(options));
}

void note_deaf_walker(const VerifyPlan& plan, const RtlSources& sources) {
  const auto walker = std::find_if(plan.cases.begin(), plan.cases.end(),
                                   [](const VerifyCase& each) { return each.block == "walker"; });
  if (walker == plan.cases.end() ||
      adapt(sources, walker_design(machine_of(*walker))).missing_ports.count("fence_valid_i") == 0)
    return;
  fmt::print(
      stderr,
      "note: your walker gets no fence_valid_i, so a walk would go on in the old tables after "
      "a fence. That is not held against it; rtl/walker.sv shows the mend.\n");
}

// The clone check runs the case again to draw it, so that many failures leave one waveform.
std::string explain_failure(const VerifyCase& failed, const Json& result, const RtlSources& sources,
                            const CaseRun& run) {
  try {
    if (!run.by_behaviour && failed.block != kUnitModule) verify(failed, sources, run.options);
  } catch (const CheckFailure& drawn) {
    if (has_model(failed)) return drawn.what();
    return fmt::format(
        "The scheme answers differently when its idle cycles are skipped. Here \"the model\" is "
        "your own Verilog, clocked only when it has work.\n{}",
        drawn.what());
  }
  // Of several, only the earliest has been drawn.
  std::string explained;
  for (const Json& property : result["properties"]) {
    const std::string failure = property["failure"];
    if (explained.empty() || failure.find('\n') != std::string::npos) explained = failure;
  }
  return explained;
}

std::string what_was_shown(const VerifyCase& passed, const CaseRun& run) {
  if (passed.block == kUnitModule) {
    return "Your translation unit answered every access rightly. It was given only base pages, "
           "with no flaw\nbut being invalid or read-only, and its choice of entry was not "
           "judged.\n";
  }
  if (!has_model(passed)) {
    return fmt::format(
        "Your scheme has no model, so nothing says that its victims are the ones that you meant.\n"
        "It answered every search and named only candidates{}.\n",
        run.by_behaviour ? "" : ", and it did the same when idle cycles were skipped");
  }
  if (run.by_behaviour) return "In each case the RTL did only what the architecture allows.\n";
  return fmt::format(
      "The RTL matched the model in all {} cycles of each case.\n"
      "It also matched in each long run without a reset.\n",
      with_commas(run.options.cycles));
}

void print_success(const VerifyPlan& plan, const CaseResults& results, const CaseRun& run) {
  fmt::print("{}\n", coverage_for_reading(results.tried));
  std::set<std::string> said;
  for (const VerifyCase& passed : plan.cases) {
    if (const auto [text, is_new] = said.insert(what_was_shown(passed, run)); is_new)
      fmt::print("{}", *text);
  }
}

void note_untried(const std::vector<Json>& untried) {
  if (untried.empty()) return;
  fmt::print(stderr,
             "note: your modules cannot be built for these machines, which were not tried:\n");
  for (const Json& each : untried) fmt::print(stderr, "  {}\n", case_name(each));
  fmt::print(stderr, "For the first, {}\n", untried.front()["reason"].get<std::string>());
}

void verify_blocks(const Arguments& arguments) {
  register_verilog_schemes(arguments.value("rtl-dir"));
  const RtlSources sources(arguments.value("rtl-dir"));
  const VerifyOptions options{
      read_count("seed", arguments.value("seed", "1"), {0, low_bits(64)}),
      read_count("cycles", arguments.value("cycles", "100000"), {1, bit(40)}), ""};
  const CaseRun run{options, arguments.flag("behaviour"), arguments.flag("stop-early"),
                    arguments.value("line-coverage"), jobs_to_use(arguments)};
  const VerifyPlan plan = plan_cases({arguments.operands, described_machine(arguments),
                                      run.by_behaviour, !arguments.flag("quick")},
                                     sources);
  for (const std::string& module : plan.unchecked)
    fmt::print(stderr, "note: none of these cases checks your {}.\n", module);
  note_deaf_walker(plan, sources);
  const CaseResults results = run_cases(plan.cases, sources, run, [&](const Json& result) {
    if (!arguments.flag("json")) fmt::print("{}", case_for_reading(result));
    static_cast<void>(std::fflush(stdout));
  });
  note_untried(results.untried);

  std::vector<Json> failed;
  std::copy_if(results.tried.begin(), results.tried.end(), std::back_inserter(failed),
               [](const Json& result) { return result["passed"] == false; });
  if (arguments.flag("json")) {
    const bool by_behaviour = run.by_behaviour || plan.cases.front().block == kUnitModule;
    fmt::print("{}\n", json_text({{"format_version", kVerifyFormatVersion},
                                  {"check", by_behaviour ? "behaviour" : "clone"},
                                  {"rtl_dir", sources.user_folder()},
                                  {"user_modules", sources.replaced_modules()},
                                  {"unchecked_modules", plan.unchecked},
                                  {"seed", run.options.seed},
                                  {"cycles", run.options.cycles},
                                  {"passed", failed.empty()},
                                  {"cases", results.tried},
                                  {"untried_cases", results.untried}}));
  } else if (failed.empty()) {
    print_success(plan, results, run);
  }
  if (results.first_failure == nullptr) return;
  throw CheckFailure(
      fmt::format("{} of {} cases failed. The first is {}\n{}", failed.size(), results.tried.size(),
                  case_name(failed.front()),
                  explain_failure(*results.first_failure, failed.front(), sources, run)));
}

}  // namespace

Command verify_command() {
  return {
      "verify",
      "Check RTL blocks against the model, or against the architecture",
      "BLOCK",
      table_options({"rtl-dir"}) +
          std::vector<OptionText>{
              {"behaviour", "", "", "allow any timing, and any choice that the rules allow",
               "Stimulus"},
              {"seed", "N", "1", "of the stimulus", "Stimulus"},
              {"cycles", "N", "100000", "for each case; the long run grows with it", "Stimulus"},
              {"quick", "", "", "leave out the machines at the ends of each range", "Stimulus"},
              {"stop-early", "", "", "run no more cases once one has failed", "Stimulus"},
              {"config", "FILE.toml", "", "try only this file's machine; the command line wins",
               "Stimulus"}} +
          shaping_options() + timing_options() +
          std::vector<OptionText>{{"json", "", "", "print a verdict for each property, as JSON"},
                                  {"line-coverage", "DIR", "", "write Verilator's counts there"},
                                  jobs_option()},
      "  pagewave verify tlb\n"
      "  pagewave verify --rtl-dir my-rtl     # the modules in my-rtl, in many machines\n"
      "  pagewave verify --rtl-dir my-rtl --tlb-entries 4 --mode sv39     # in this one only\n"
      "  pagewave verify --rtl-dir my-rtl --behaviour --json\n",
      verify_blocks};
}

}  // namespace pagewave
