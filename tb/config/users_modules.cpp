#include "tb/config/users_modules.h"

#include <algorithm>
#include <filesystem>

#include "tb/config/own_unit.h"
#include "tb/io/embedded.h"

namespace pagewave {
namespace {

std::map<std::string, std::vector<std::string>>& users_modules() {
  static std::map<std::string, std::vector<std::string>> by_folder;
  return by_folder;
}

bool holds_module(const std::string& rtl_dir, std::string_view module) {
  const std::vector<std::string>& known = users_modules()[rtl_dir];
  const std::string stem = std::filesystem::path(rtl_dir) / module;
  std::error_code ignored;
  return std::count(known.begin(), known.end(), module) != 0 ||
         std::filesystem::exists(stem + ".sv", ignored) ||
         std::filesystem::exists(stem + ".v", ignored);
}

}  // namespace

void register_users_modules(const std::string& rtl_dir, std::vector<std::string> modules) {
  users_modules()[rtl_dir] = std::move(modules);
}

bool holds_replacements(const RunConfig& config) {
  if (config.rtl_dir.empty()) return false;
  if (own_unit_in(config.rtl_dir) != nullptr) return true;
  for (const auto& file : embedded_files()) {
    const std::filesystem::path own(file.first);
    if (own.stem() == "walker" && config.refill == RefillBy::kSoftware) continue;
    if (own.parent_path() == "rtl" && holds_module(config.rtl_dir, own.stem().string()))
      return true;
  }
  const TrackerInfo& tracker = tracker_info(config.needs().tracker.kind);
  return tracker.rtl_dir.empty() && !tracker.rtl_modules.empty() &&
         holds_module(config.rtl_dir, tracker.rtl_modules.front());
}

}  // namespace pagewave
