// One run from start to end: opens the traces, and sets up the rig and the bench for them.
#pragma once

#include "tb/bench/bench.h"
#include "tb/bench/rig.h"
#include "tb/trace/open_trace.h"
#include "tb/trace/stored_trace.h"

namespace pagewave {

struct Program {
  TraceInput input;
  std::shared_ptr<const StoredTrace> stored = nullptr;  // if it has been parsed already
};

class Simulation {
 public:
  using EngineMaker = std::function<std::unique_ptr<Engine>(const HardwareConfig&)>;

  // `settings` are those that `config` was made from, with any waveform options. The engine is the
  // one that `config` names, unless there is a `make_engine`.
  Simulation(RunConfig config, const Settings& settings, std::vector<Program> programs,
             const EngineMaker& make_engine = {});

  const RunConfig& config() const { return config_; }
  Bench& bench() { return *bench_; }
  HardwareView hardware() { return rig_->engine().view(); }
  const Engine& engine() { return rig_->engine(); }
  const WaveRecorder* waves() const { return rig_->waves(); }
  std::vector<TraceNotes> trace_notes() const;

  RunResult run();
  // What to tell the user about the waveform, once the run has ended.
  const std::string& waves_message() const { return waves_message_; }

 private:
  std::unique_ptr<Trace> open(std::size_t index) const;
  void fit_exercise_to_traces();
  std::vector<std::uint64_t> process_sizes() const;

  RunConfig config_;
  std::vector<Program> programs_;
  std::vector<std::unique_ptr<Trace>> traces_;
  std::optional<Rig> rig_;
  std::optional<Bench> bench_;
  std::string waves_message_;
};

}  // namespace pagewave
