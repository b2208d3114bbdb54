#include "tb/sweep/result_store.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/config/options.h"
#include "tb/io/files.h"
#include "tb/sweep/trace_versions.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

std::optional<Json> read_point(const fs::path& path) {
  Json result = Json::parse(read_file("stored result", path), nullptr, false);
  for (const char* key : {"format_version", "config", "traces", "page_faults", "cycle_breakdown"}) {
    if (!result.contains(key)) return std::nullopt;
  }
  if (result["format_version"] != kFormatVersion) {
    throw InputError(fmt::format("{}: its format_version is {}. Use a newer pagewave.",
                                 path.string(), result["format_version"].dump()));
  }
  return result;
}

// An earlier pagewave knew fewer options, and measured some runs against opt that it should not.
Json brought_up_to_date(Json result) {
  static const Json defaults = config_json(make_config({}));
  Json config = defaults;
  config.update(result["config"]);
  result["config"] = config;
  if (!has_opt_as_floor(result) || result.value("faults_over_opt", std::int64_t{0}) < 0) {
    result.erase("opt_faults");
    result.erase("faults_over_opt");
  }
  return result;
}

}  // namespace

ResultStore::ResultStore(fs::path folder) : folder_(std::move(folder)) {
  std::error_code problem;
  fs::create_directories(folder_, problem);
  if (problem) {
    throw InputError(fmt::format("--out {}: {}. Name a folder that you can write to.",
                                 folder_.string(), problem.message()));
  }
}

std::optional<Json> ResultStore::load(const std::string& key) const {
  const fs::path path = folder_ / (key + ".json");
  return fs::exists(path) ? read_point(path) : std::nullopt;
}

void ResultStore::save(const std::string& key, const Json& result) const {
  write_file("--out", folder_ / (key + ".json"), json_text(result) + "\n");
}

std::vector<Json> load_stored_results(const fs::path& folder) {
  std::vector<std::pair<fs::file_time_type, fs::path>> files;
  std::error_code problem;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, problem)) {
    const fs::path& path = entry.path();
    if (path.filename().string().rfind("point-", 0) == 0 && path.extension() == ".json") {
      files.emplace_back(entry.last_write_time(), path);
    }
  }
  if (files.empty()) {
    throw InputError(fmt::format("{}: {}. Name a folder that 'pagewave sweep --out' has written.",
                                 folder.string(),
                                 problem ? problem.message() : "it holds no results"));
  }
  std::sort(files.begin(), files.end());
  std::vector<Json> oldest_first;
  for (const auto& [time, path] : files) {
    const std::optional<Json> result = read_point(path);
    if (!result) {
      throw InputError(
          fmt::format("{}: it is damaged. Run the sweep again, or delete it.", path.string()));
    }
    oldest_first.push_back(brought_up_to_date(*result));
  }
  number_trace_versions(oldest_first);

  std::map<std::string, Json> newest;
  for (Json& result : oldest_first) {
    const std::string key = trace_names(result) + json_text(result.at("config"));
    newest[key] = std::move(result);
  }
  std::vector<Json> results;
  results.reserve(newest.size());
  for (auto& entry : newest) results.push_back(std::move(entry.second));
  std::stable_sort(results.begin(), results.end(), [](const Json& left, const Json& right) {
    const auto place = [](const Json& result) {
      return std::pair(-result.value("trace_version", 0), result.value("point", 0));
    };
    return place(left) < place(right);
  });
  return results;
}

}  // namespace pagewave
