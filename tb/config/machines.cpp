#include "tb/config/machines.h"

#include <fmt/format.h>

#include <filesystem>

#include "tb/config/cache_options.h"
#include "tb/config/config_file.h"
#include "tb/config/option_kinds.h"
#include "tb/io/embedded.h"

namespace pagewave {
namespace {

constexpr std::string_view kNoMachine = "none";

// The path and the text of each, by name.
std::map<std::string, std::pair<std::string_view, std::string_view>> machine_files() {
  std::map<std::string, std::pair<std::string_view, std::string_view>> files;
  for (const auto& file : embedded_files()) {
    const std::filesystem::path path(file.first);
    if (path.parent_path() == "examples/machines") files[path.stem()] = file;
  }
  return files;
}

const std::map<std::string, Settings>& all_machines() {
  static const std::map<std::string, Settings> machines = [] {
    std::vector<OptionText> options;
    for (const Option& option : run_options()) options.push_back(option.text);
    std::map<std::string, Settings> all = {{std::string(kNoMachine), {}}};
    for (const auto& [name, file] : machine_files())
      all[name] = parse_config_file(std::string(file.first), file.second, options).settings;
    return all;
  }();
  return machines;
}

}  // namespace

std::vector<Option> machine_options() {
  std::string names;
  for (const auto& file : machine_files()) names += (names.empty() ? "" : "|") + file.first;
  return {
      {{"machine", names, kNoMachine, "a real core's TLBs, caches and clock; other options win"},
       [](RunConfig& config, std::string_view typed) {
         const std::string name = lower_case(trim(typed));
         if (name != kNoMachine) config.machine = name;
       },
       [](const RunConfig& config) {
         return OptionValue(config.machine.empty() ? std::string(kNoMachine) : config.machine);
       }},
      number_option({"clock-mhz", "N", "1000", "turns times such as 80us into cycles, and back"},
                    read_count, {1, 10'000}, PAGEWAVE_MEMBER(clock_mhz))};
}

Settings with_machine(Settings settings) {
  const auto typed = settings.find("machine");
  if (typed == settings.end()) return settings;
  const auto found = all_machines().find(lower_case(trim(typed->second)));
  if (found == all_machines().end()) {
    std::vector<std::string_view> names;
    for (const auto& machine : all_machines()) names.push_back(machine.first);
    refuse_value("machine", typed->second,
                 offer(typed->second, names) + " For a file of your own, use --config.");
  }
  for (const auto& [option, value] : found->second) {
    const auto [own, is_new] = settings.emplace(option, value);
    if (!is_new && describes_cache(option)) own->second = cache_over(own->second, value);
  }
  return settings;
}

}  // namespace pagewave
