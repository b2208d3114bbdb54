#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/cli/command.h"
#include "tb/cost/cost.h"
#include "tb/output/sweep_table.h"
#include "tb/sweep/plan.h"

namespace pagewave {
namespace {

void print_costs(const Arguments& arguments) {
  if (arguments.flag("json") && arguments.flag("csv"))
    throw InputError("give --json or --csv, not both.");
  std::vector<RunConfig> configs;
  for (const Point& point : plan_points(arguments.settings, arguments.order, {{}}))
    configs.push_back(make_config(point.settings));
  const std::vector<Json> costs =
      measure_costs(configs, {arguments.value("liberty"), jobs_to_use(arguments)});

  std::vector<Json> results;
  for (std::size_t index = 0; index < configs.size(); ++index) {
    results.push_back({{"format_version", kFormatVersion},
                       {"config", config_json(configs[index])},
                       {"cost", costs[index]}});
  }
  if (arguments.flag("json")) {
    for (const Json& result : results) fmt::print("{}\n", json_text(result));
  } else {
    fmt::print(
        "{}", arguments.flag("csv") ? table_for_csv(results).as_csv() : costs_for_reading(results));
  }
}

}  // namespace

Command cost_command() {
  return {"cost",
          "Synthesize the RTL of each scheme, and give its size and speed",
          "",
          table_options({"policy", "frames", "Translation", "rtl-dir"}) +
              std::vector<OptionText>{liberty_option(),
                                      jobs_option(),
                                      {"json", "", "", "print one JSON object a line"},
                                      {"csv", "", "", "print CSV"}},
          "  pagewave cost --policy lru,lru:hw=matrix,aging:bits=4,clock --frames 16..64\n"
          "  pagewave cost --policy aging --rtl-dir my-rtl --liberty cells.lib\n",
          print_costs};
}

}  // namespace pagewave
