#include "tb/sweep/trace_versions.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "tb/sweep/plan.h"

namespace pagewave {
namespace {

// The options that can turn one file into different references.
std::string reading_key(const Json& result) {
  Json values = Json::array();
  for (const Option& option : run_options()) {
    if (decides_references(option))
      values.push_back(result.at("config").value(config_key(option.text.name), Json()));
  }
  if (const Json& config = result.at("config"); config.value("split", Json()) == "lines")
    values.push_back({config.value("l1", Json()), config.value("l1i", Json())});
  return json_text(values);
}

class TraceVersion {
 public:
  // Takes the result, unless it comes from another version.
  bool take(const Json& result) {
    const std::string reading = reading_key(result);
    const std::string references = references_key(result);
    const std::string source = result.value("source", "");
    const auto known = references_by_reading_.find(reading);
    if (known != references_by_reading_.end() && known->second != references) return false;
    // Results of the first release name no source, so only their references can part them.
    const bool is_other_source =
        !source.empty() && !sources_.empty() && sources_.count(source) == 0;
    if (is_other_source && references_.count(references) == 0) return false;

    references_by_reading_[reading] = references;
    references_.insert(references);
    if (!source.empty()) sources_.insert(source);
    return true;
  }

 private:
  std::map<std::string, std::string> references_by_reading_;
  std::set<std::string> references_;
  std::set<std::string> sources_;
};

}  // namespace

std::string references_key(const Json& result) {
  const Json& traces = result.at("traces");
  const std::size_t copies = std::max(1U, result.at("config").value("processes", 1U));
  std::string key;
  for (std::size_t index = 0; index < traces.size() / copies; ++index) {
    // A workload's name says all, however it was typed.
    key +=
        traces[index].value(traces[index].value("read_as", "") == "workload" ? "name" : "hash", "");
    key += '\n';
  }
  return key;
}

void number_trace_versions(std::vector<Json>& results) {
  std::map<std::string, std::vector<TraceVersion>> versions_by_name;
  for (Json& result : results) {
    std::vector<TraceVersion>& versions = versions_by_name[trace_names(result)];
    std::size_t index = 0;
    while (index < versions.size() && !versions[index].take(result)) ++index;
    if (index == versions.size()) versions.emplace_back().take(result);
    result["trace_version"] = index + 1;
  }
  for (Json& result : results) {
    const std::string names = trace_names(result);
    if (versions_by_name[names].size() == 1) {
      result.erase("trace_version");
      continue;
    }
    const std::string label = fmt::format("{} (version {})", names, result["trace_version"].dump());
    for (Json& trace : result["traces"]) trace["name"] = label;
  }
}

}  // namespace pagewave
