// The web pages of one run: --report, and --waves FILE.html.
#pragma once

#include "tb/bench/simulation.h"
#include "tb/cli/command.h"
#include "tb/output/steps.h"
#include "tb/report/stage_recorder.h"
#include "tb/report/timeline.h"

namespace pagewave {

bool wants_pages(const Arguments& arguments);

// The command's settings, with a waveform for any report whose engine has wires.
Settings settings_for_pages(const Arguments& arguments, const RunConfig& config);

class RunPages {
 public:
  // Opens --report before the run, so that a bad name is refused at once.
  RunPages(const Arguments& arguments, Simulation& simulation, const MachineState& state);

  void finish(const RunResult& result);

 private:
  std::vector<std::string> notices(const RunResult& result) const;

  const Arguments& arguments_;
  Simulation& simulation_;
  const MachineState& state_;
  std::optional<OutputFile> report_;
  Timeline timeline_;
  std::optional<StepRecorder> steps_;
  std::optional<TranslationRecorder> translations_;
  std::optional<StageRecorder> stages_;
};

}  // namespace pagewave
