#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tb/cli/command.h"
#include "tb/cli/cost_options.h"
#include "tb/output/cost_tables.h"
#include "tb/sweep/plan.h"

namespace pagewave {
namespace {

void print_costs(const Arguments& arguments) {
  refuse_two_formats(arguments);
  std::vector<RunConfig> configs;
  for (const Point& point : plan_points(arguments.settings, arguments.order, {{}}))
    configs.push_back(make_config(point.settings));
  const std::vector<Json> costs = measure_costs(configs, read_cost_options(arguments));

  std::vector<Json> results;
  for (std::size_t index = 0; index < configs.size(); ++index) {
    results.push_back({{"format_version", kFormatVersion},
                       {"config", config_json(configs[index])},
                       {"cost", costs[index]}});
    if (configs[index].uses_rtl_dir()) results.back()["user_rtl"] = configs[index].rtl_dir;
  }
  print_results(arguments, results, costs_for_reading);
}

}  // namespace

Command cost_command() {
  return {
      "cost",
      "Synthesize the RTL of each scheme, and give its size and speed",
      "",
      table_options({"Machine", "policy", "frames", "Translation", "l1i", "l1", "l2", "l3",
                     "write-buffer", "rtl-dir"}) +
          cost_option_texts() +
          std::vector<OptionText>{
              {"config", "FILE.toml", "", "the machine of this file; the command line wins"},
              jobs_option(),
              {"json", "", "", "print one JSON object a line"},
              {"csv", "", "", "print CSV"}},
      "  pagewave cost --policy lru,lru:hw=matrix,aging:bits=4,clock --frames 16..64\n"
      "  pagewave cost --machine skylake --memory 4G --node 22 --policy lru,lru:hw=cached\n"
      "  pagewave cost --policy aging --rtl-dir my-rtl --liberty cells.lib\n"
      "  pagewave cost --fpga hx8k --mode sv32 --tlb-entries 4 --policy clock,aging --frames 16\n",
      print_costs};
}

}  // namespace pagewave
