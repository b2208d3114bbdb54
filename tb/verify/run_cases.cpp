#include "tb/verify/run_cases.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/config/own_unit.h"
#include "tb/io/worker_pool.h"
#include "tb/verify/behaviour/behaviour.h"
#include "tb/verify/plan.h"
#include "tb/verify/report.h"

namespace pagewave {
namespace {

struct StopEarly {};

// The bench clocks such a scheme only when it has work, and that is what stands in for its model.
Findings check_scheme_alone(const VerifyCase& chosen, const RtlSources& sources,
                            const VerifyOptions& options, Coverage& coverage) {
  Findings findings = check_clone(chosen, sources, options, coverage);
  findings.verdicts.at(0).property = "ignores idle cycles between resets";
  findings.verdicts.at(1).property = "ignores idle cycles in a long run";
  const Findings rules = check_behaviour(chosen.block, machine_of(chosen), sources, options);
  findings.verdicts.insert(findings.verdicts.end(), rules.verdicts.begin(), rules.verdicts.end());
  return {findings.verdicts, rules.measurements};
}

Json result_of(const VerifyCase& chosen, const RtlSources& sources, const VerifyOptions& options,
               bool by_behaviour) {
  Coverage coverage;
  try {
    if (by_behaviour || chosen.block == kUnitModule)
      return case_json(chosen, check_behaviour(chosen.block, machine_of(chosen), sources, options),
                       {});
    const auto check = has_model(chosen) ? check_clone : check_scheme_alone;
    const Findings findings = check(chosen, sources, options, coverage);
    return case_json(chosen, findings, coverage);
  } catch (const InputError& refusal) {
    if (!chosen.may_be_left_out || sources.user_folder().empty()) throw;
    return {{"block", chosen.block}, {"options", chosen.options}, {"reason", refusal.what()}};
  }
}

}  // namespace

CaseResults run_cases(const std::vector<VerifyCase>& cases, const RtlSources& sources,
                      const CaseRun& run, const std::function<void(const Json&)>& show) {
  if (!run.coverage_folder.empty()) std::filesystem::create_directories(run.coverage_folder);
  const auto work = [&](std::size_t index) {
    VerifyOptions own = run.options;
    if (!run.coverage_folder.empty())
      own.coverage_file =
          fmt::format("{}/{}-{}.dat", run.coverage_folder, cases[index].block, index + 1);
    return json_text(result_of(cases[index], sources, own, run.by_behaviour));
  };

  CaseResults results;
  std::vector<Json> finished(cases.size());
  std::size_t next = 0;
  const auto done = [&](std::size_t index, const std::string& text) {
    finished[index] = Json::parse(text);
    for (; next < cases.size() && !finished[next].is_null(); ++next) {
      const Json& result = finished[next];
      (result.contains("reason") ? results.untried : results.tried).push_back(result);
      if (result.contains("reason")) continue;
      show(result);
      if (result["passed"] == true || results.first_failure != nullptr) continue;
      results.first_failure = &cases[next];
      if (run.stops_early) throw StopEarly{};
    }
  };
  try {
    // The first goes alone, so that what Verilator says of the user's files is said once.
    done(0, work(0));
    run_in_workers(
        cases.size() - 1, run.jobs, [&](std::size_t later) { return work(later + 1); },
        [&](std::size_t later, const std::string& text) { done(later + 1, text); });
  } catch (const StopEarly&) {
    return results;
  }
  return results;
}

}  // namespace pagewave
