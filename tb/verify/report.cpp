#include "tb/verify/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sw/text/text.h"
#include "tb/config/quantities.h"

namespace pagewave {

Json case_json(const VerifyCase& verify_case, const Findings& findings, const Coverage& coverage) {
  Json result = {{"block", verify_case.block},
                 {"options", verify_case.options},
                 {"passed", true},
                 {"properties", Json::array()},
                 {"measurements", Json::array()},
                 {"coverage", Json::object()}};
  for (const Verdict& verdict : findings.verdicts) {
    const bool holds = verdict.failure.empty();
    if (!holds) result["passed"] = false;
    result["properties"].push_back({{"name", verdict.property},
                                    {"holds", holds},
                                    {"checked", verdict.checked},
                                    {"failure", verdict.failure}});
  }
  for (const Measurement& measured : findings.measurements) {
    result["measurements"].push_back(
        {{"name", measured.name}, {"value", measured.value}, {"unit", measured.unit}});
  }
  for (const auto& [name, count] : coverage.counts()) result["coverage"][std::string(name)] = count;
  return result;
}

std::string case_name(const Json& result) {
  return std::string(trim(fmt::format("{} {}", result["block"].get<std::string>(),
                                      result["options"].get<std::string>())));
}

std::string case_for_reading(const Json& result) {
  std::string text =
      fmt::format("{}  {:<7} {}\n", result["passed"] == true ? "ok" : "FAILED",
                  result["block"].get<std::string>(), result["options"].get<std::string>());
  for (const Json& property : result["properties"]) {
    const std::string name = property["name"];
    if (property["holds"] == false) {
      const std::string failure = property["failure"];
      text += fmt::format("      not true: {}\n        {}\n", name,
                          join(split(failure, '\n'), "\n        "));
    } else if (property["checked"] == 0) {
      text += fmt::format("      never put to the test: {}\n", name);
    }
  }
  for (const Json& measured : result["measurements"]) {
    const std::string amount = fmt::format("{:.4g} {}", measured["value"].get<double>(),
                                           measured["unit"].get<std::string>());
    text += fmt::format("      {}: {}\n", measured["name"].get<std::string>(), trim(amount));
  }
  return text;
}

std::string coverage_for_reading(const std::vector<Json>& results) {
  std::map<std::string, std::map<std::string, std::uint64_t>> blocks;
  for (const Json& result : results) {
    for (const auto& each : result["coverage"].items())
      blocks[result["block"]][each.key()] += each.value().get<std::uint64_t>();
  }
  std::string text;
  for (const auto& [block, counts] : blocks) {
    const auto reached =
        std::count_if(counts.begin(), counts.end(), [](auto& each) { return each.second > 0; });
    text += fmt::format("\n{}: {} of {} functional cases covered\n", block, reached, counts.size());
    for (const auto& [name, count] : counts)
      text += fmt::format("  {:>9}  {}\n", count > 0 ? with_commas(count) : "MISSED", name);
  }
  return text;
}

}  // namespace pagewave
