#include "tb/cli/run_pages.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tb/cli/steps_option.h"
#include "tb/output/summary.h"
#include "tb/report/report.h"
#include "tb/waves/page_dump.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {

bool wants_pages(const Arguments& arguments) {
  return arguments.has("report") || is_web_page(arguments.value("waves"));
}

Settings settings_for_pages(const Arguments& arguments, const RunConfig& config) {
  Settings settings = arguments.settings;
  const bool is_unnamed = arguments.value("waves", "none").empty();  // which WaveFile must refuse
  if (!arguments.has("report") || config.engine == EngineKind::kFast || is_unnamed) return settings;
  settings[std::string(kWavesInReport)] = "1";
  if (arguments.has("waves")) return settings;
  if (config.clock != ClockKind::kFree) settings.emplace("waves-wait", "8");  // room for a label
  settings.emplace("waves-from", fmt::format("ref:{}", config.trace.warm_up));
  settings.emplace("waves-for", fmt::format("refs:{}", kMostReportedSteps));
  settings.emplace("waves-limit", std::to_string(kMostReportedWaveBytes));
  return settings;
}

RunPages::RunPages(const Arguments& arguments, Simulation& simulation, const MachineState& state)
    : arguments_(arguments),
      simulation_(simulation),
      state_(state),
      timeline_(simulation.config().trace.offset_bits) {
  Bench& bench = simulation.bench();
  const RunConfig& config = simulation.config();
  if (arguments.has("report")) {
    report_.emplace("--report", arguments.value("report"));
    bench.add_observer(timeline_);
  }
  if (simulation.hardware().tlb == nullptr) return;
  bench.add_observer(
      stages_.emplace(state, simulation.engine(), simulation.waves(), kMostReportedSteps));
  if (!report_) return;
  bench.add_observer(translations_.emplace(state, kMostReportedSteps));
  if (config.has_paging() && config.os.frames <= StepRecorder::kMostFrames)
    bench.add_observer(steps_.emplace(state, kMostReportedSteps));
}

std::vector<std::string> RunPages::notices(const RunResult& result) const {
  const WaveRecorder* waves = simulation_.waves();
  if (waves == nullptr)
    return {"The fast engine has no wires. For a waveform, use --engine systemc."};
  std::vector<std::string> notices;
  if (!stages_) notices.emplace_back("The steps need the model beside the RTL. Add --lockstep.");
  if (waves->hit_size_limit()) notices.emplace_back("The waveform ends early, at --waves-limit.");
  if (std::any_of(result.processes.begin(), result.processes.end(),
                  [](const ProcessResult& process) { return process.ending != Ending::kFinished; }))
    notices.emplace_back("The access at which a process was killed is not among the steps.");
  const Start& start = state_.config().os.start;
  if (state_.config().has_start())
    notices.emplace_back("The cycles that set the given start are drawn, but not counted.");
  if (state_.config().has_given_tables)
    notices.emplace_back("The wires carry each PTE in RISC-V's form, at an address of their own.");
  if (!start.scattered.empty()) {
    std::vector<std::string> names;
    for (const Frame frame : FrameSet::all(state_.frames()))
      names.push_back(state_.frame_name(frame));
    notices.push_back(fmt::format("The wires count the frames from 0, in this order: {}.",
                                  join({names.begin(), names.end()}, ", ")));
  }
  return notices;
}

void RunPages::finish(const RunResult& result) {
  const RunConfig& config = simulation_.config();
  const Json json = result_json(config, result);
  const Json stages = stages_ ? stages_->as_json() : Json();
  const auto page_with = [&](const Json& timeline) {
    return run_page({json, summary_text(config, result), timeline, steps_ ? &*steps_ : nullptr,
                     arguments_.command_line,
                     translations_ ? translations_->figures() : std::vector<Figure>{}, &stages,
                     simulation_.waves() != nullptr ? simulation_.waves()->page_data() : "",
                     notices(result), config.has_paging(), is_about_translation(config)});
  };
  // That file has the waveform already, as it would if the run had failed. Now it gains the steps.
  if (const std::string waves = arguments_.value("waves"); is_web_page(waves))
    write_file("--waves", waves, page_with(Json()));
  if (!report_) return;
  report_->write(page_with(timeline_.as_json(state_)));
  report_->commit();
}

}  // namespace pagewave
