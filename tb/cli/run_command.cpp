#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/bench/simulation.h"
#include "tb/cli/command.h"
#include "tb/cli/cost_options.h"
#include "tb/cli/run_pages.h"
#include "tb/cli/steps_option.h"
#include "tb/config/own_unit.h"
#include "tb/cost/energy.h"
#include "tb/output/cost_tables.h"
#include "tb/output/event_log.h"
#include "tb/output/result_json.h"
#include "tb/output/slow_run.h"
#include "tb/output/summary.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {
namespace {

RunConfig config_for_run(const Arguments& arguments) {
  refuse_lists(arguments);
  RunConfig config = make_config(arguments.settings);
  config.show_progress = true;
  require_use_of_rtl_dir(config);
  // Steps show the TLB's and the tracker's state, which only the model can describe. A user's
  // translation unit has none.
  if (wants_steps(arguments) && config.engine == EngineKind::kRtl &&
      own_unit_in(config.rtl_dir) == nullptr)
    config.lockstep = true;
  return config;
}

void run_one(const Arguments& arguments) {
  protect_inputs(arguments, {{"waves"}, {"events", ".csv"}, {"report", ".html"}});
  RunConfig config = config_for_run(arguments);
  const std::optional<CostOptions> cost_options = wanted_cost(arguments);
  const Json cost = cost_options ? measure_costs({config}, *cost_options).front() : Json();
  std::vector<Program> programs;
  for (const TraceInput& input : trace_inputs(arguments)) programs.push_back({input});
  const Settings settings = settings_for_pages(arguments, config);
  Simulation simulation(std::move(config), settings, programs);

  Bench& bench = simulation.bench();
  const MachineState state(simulation.config(), bench.kernel(), simulation.hardware(),
                           simulation.trace_notes());
  std::optional<StepsPrinter> steps;
  if (wants_steps(arguments)) {
    bench.add_observer(steps.emplace(arguments, state).observer());
    if (Observer* timer = steps->timer()) bench.add_observer(*timer);
  }
  std::optional<EventLog> events;
  if (arguments.has("events"))
    bench.add_observer(events.emplace(arguments.value("events"), simulation.config()));

  std::optional<RunPages> pages;
  if (wants_pages(arguments)) pages.emplace(arguments, simulation, state);

  if (const std::string warning = slow_run_warning(simulation.config()); !warning.empty())
    fmt::print(stderr, "{}\n", warning);
  const RunResult result = simulation.run();
  if (pages) pages->finish(result);

  Json json = result_json(simulation.config(), result);
  std::string summary =
      steps ? steps->afterword(result) : summary_text(simulation.config(), result);
  if (cost_options) {
    json["cost"] = cost;
    json["energy_uj"] = energy_of_run(simulation.config(), json, cost_options->node);
    summary += "\n" + costs_for_reading({json}) + energy_for_reading(json);
  }

  const bool as_json = arguments.flag("json");
  std::FILE* for_people = as_json ? stderr : stdout;
  // Markup is for a file of its own.
  std::FILE* for_summary = !as_json && steps && steps->is_markup() ? stderr : stdout;
  if (steps && !as_json) fmt::print(for_summary, "{}\n", steps->answer(result));
  if (steps) fmt::print(for_people, "{}\n", steps->text());
  fmt::print(for_summary, "{}", as_json ? json_text(json) + "\n" : summary);
  fmt::print(as_json ? stderr : for_summary, "{}", simulation.waves_message());
}

}  // namespace

Command run_command() {
  return {
      "run",
      "Run a trace through the MMU and the OS",
      "TRACE",
      input_options() + table_options() +
          std::vector<OptionText>{
              {"json", "", "", "print one JSON object and nothing else"},
              {"steps", "", "", "print the textbook table: =frames or =translation"},
              {"steps-format", "text|markdown|latex", "text", "of that table; implies --steps"},
              {"binary", "", "", "with the steps, each address in binary, split into its fields",
               "Exercises"},
              {"cycles", "", "", "with the steps, the time of each access and the costs of the run",
               "Exercises"},
              {"events", "FILE.csv", "", "write a row for each reference"},
              report_option(),
              {"cost", "", "", "add what 'pagewave cost' measures, and the run's energy"}} +
          cost_option_texts() + wave_options(),
      "  pagewave run --refs 7,0,1,2,0,3,0,4 --policy clock --frames 3 --steps\n"
      "  pagewave run gcc.trace.gz --policy aging:bits=4 --frames 32 --tick 50\n"
      "  pagewave run gcc.trace.gz --waves fault.html --waves-from eviction:1 --waves-for refs:1\n",
      run_one};
}

}  // namespace pagewave
