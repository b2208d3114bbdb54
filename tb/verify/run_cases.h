// Runs the cases of `pagewave verify` side by side.
#pragma once

#include <functional>
#include <nlohmann/json.hpp>

#include "tb/output/result_json.h"
#include "tb/verify/verify.h"

namespace pagewave {

struct CaseRun {
  VerifyOptions options;
  bool by_behaviour = false;
  bool stops_early = false;     // at the first case that fails
  std::string coverage_folder;  // for Verilator's line coverage, or empty
  std::size_t jobs = 1;
};

struct CaseResults {
  std::vector<Json> tried;    // each as case_json gives it, in the order of the cases
  std::vector<Json> untried;  // each with its `block`, `options` and `reason`
  const VerifyCase* first_failure = nullptr;
};

// Calls `show` for each case that was tried, as soon as their order allows.
CaseResults run_cases(const std::vector<VerifyCase>& cases, const RtlSources& sources,
                      const CaseRun& run, const std::function<void(const Json&)>& show);

}  // namespace pagewave
