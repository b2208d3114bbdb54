#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/bench/bench.h"
#include "tb/bench/rig.h"
#include "tb/cli/command.h"
#include "tb/output/event_log.h"
#include "tb/output/result_json.h"
#include "tb/output/steps.h"
#include "tb/output/summary.h"
#include "tb/trace/stored_trace.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {
namespace {

void run_one(const Arguments& arguments) {
  protect_inputs(arguments, {"waves", "events"});
  RunConfig config = make_config(arguments.settings);
  // The table shows the tracker's state, which only the model can describe.
  if (arguments.flag("steps") && config.engine == EngineKind::kRtl) config.lockstep = true;
  config.show_progress = true;
  const std::vector<TraceInput> inputs = trace_inputs(arguments);
  if (inputs.size() > 1) throw InputError("name one trace.");
  std::unique_ptr<Trace> trace = open_trace(inputs.front(), config.trace);
  if (trace->notes().has_hand_ticks && !arguments.has("tick")) config.tick = 0;

  Rig rig(config, arguments.settings);
  Bench bench(config, rig.engine(), rig.status());
  std::optional<StoredTrace> stored;
  if (config.needs().future) {
    trace = stored.emplace(*trace).open();
    bench.learn_future(*stored->open());
  }
  const MachineState state(config, bench.kernel(), rig.engine().view(), {trace->notes()});
  std::optional<StepRecorder> steps;
  if (arguments.flag("steps")) bench.add_observer(steps.emplace(state, 2000));
  std::optional<EventLog> events;
  if (arguments.has("events")) bench.add_observer(events.emplace(arguments.value("events")));
  RunResult result;
  const std::string waves = rig.drive([&] { result = bench.run(*trace); });
  if (steps) fmt::print(arguments.flag("json") ? stderr : stdout, "{}\n", steps_table(*steps));

  fmt::print("{}", arguments.flag("json") ? json_text(result_json(config, result)) + "\n"
                                          : summary_text(config, result));
  fmt::print(arguments.flag("json") ? stderr : stdout, "{}", waves);
}

}  // namespace

Command run_command() {
  return {
      "run",
      "Run a trace through the MMU and the OS",
      "TRACE",
      input_options() + table_options() +
          std::vector<OptionText>{{"json", "", "", "print one JSON object and nothing else"},
                                  {"steps", "", "", "print the textbook table"},
                                  {"events", "FILE.csv", "", "write a row for each reference"}} +
          wave_options(),
      "  pagewave run gcc.trace --policy aging --frames 32\n",
      run_one};
}

}  // namespace pagewave
