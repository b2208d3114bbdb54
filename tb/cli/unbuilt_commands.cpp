// What stands in for the commands that a build with PAGEWAVE_ALL_COMMANDS off leaves out.
#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/cli/cost_options.h"
#include "tb/cost/energy.h"

namespace pagewave {
namespace {

constexpr std::string_view kUnbuilt =
    "This build lacks it. Run scripts/build, or give CMake -DPAGEWAVE_ALL_COMMANDS=ON";

Command unbuilt(std::string_view name) { return {name, kUnbuilt, "", {}, "", nullptr}; }

[[noreturn]] void refuse_cost() { throw InputError("--cost: " + std::string(kUnbuilt) + "."); }

}  // namespace

Command cost_command() { return unbuilt("cost"); }
Command verify_command() { return unbuilt("verify"); }
Command export_command() { return unbuilt("export"); }
Command boot_command() { return unbuilt("boot"); }

std::vector<OptionText> cost_option_texts() { return {}; }

std::optional<CostOptions> wanted_cost(const Arguments& arguments) {
  if (arguments.flag("cost")) refuse_cost();
  return std::nullopt;
}

std::vector<Json> measure_costs(const std::vector<RunConfig>& /*configs*/,
                                const CostOptions& /*options*/) {
  refuse_cost();
}

Json energy_of_run(const RunConfig& /*config*/, const Json& /*result*/, Nanometres /*node*/) {
  refuse_cost();
}

}  // namespace pagewave
