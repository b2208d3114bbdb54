#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/bench/simulation.h"
#include "tb/cli/command.h"
#include "tb/output/result_json.h"
#include "tb/output/summary.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {
namespace {

void run_one(const Arguments& arguments) {
  protect_inputs(arguments, {"waves"});
  RunConfig config = make_config(arguments.settings);
  config.show_progress = true;
  const std::vector<TraceInput> inputs = trace_inputs(arguments);
  if (inputs.size() > 1) throw InputError("name one trace.");
  std::unique_ptr<Trace> trace = open_trace(inputs.front(), config.trace);
  if (trace->notes().has_hand_ticks && !arguments.has("tick")) config.tick = 0;

  BenchStatus status;
  std::optional<WaveRecorder> waves;
  std::vector<CycleWatcher*> watchers;
  if (arguments.has("waves")) {
    watchers.push_back(&waves.emplace(arguments.value("waves"), hardware_for(config).mmu, status));
  }
  const auto engine = make_engine(config.engine, hardware_for(config), watchers);
  Bench bench(config, *engine, status);
  std::optional<StoredTrace> stored;
  if (config.needs().future) {
    trace = stored.emplace(*trace).open();
    bench.learn_future(*stored->open());
  }
  const RunResult result = bench.run(*trace);
  if (waves) waves->finish(result.cycles);
  fmt::print("{}", arguments.flag("json") ? json_text(result_json(config, result)) + "\n"
                                          : summary_text(config, result));
}

}  // namespace

Command run_command() {
  return {"run",
          "Run a trace through the MMU and the OS",
          "TRACE",
          input_options() + table_options() +
              std::vector<OptionText>{{"json", "", "", "print one JSON object and nothing else"},
                                      {"waves", "FILE", "", "write a waveform"}},
          "  pagewave run gcc.trace --policy aging --frames 32\n",
          run_one};
}

}  // namespace pagewave
