// Runs a trace: sends each reference to the hardware, and enters the OS on faults and ticks.
#pragma once

#include "sw/kernel/kernel.h"
#include "tb/bench/run_result.h"
#include "tb/bench/scoreboard.h"
#include "tb/bench/trace_oracle.h"
#include "tb/config/run_config.h"

namespace pagewave {

class Bench final : private EvictionListener {
 public:
  // The engine must have been built from hardware_for(config). `status` is kept up to date.
  Bench(const RunConfig& config, Engine& engine, BenchStatus& status);

  void add_observer(Observer& observer) { observers_.push_back(&observer); }
  // For opt: a second reading of the trace that run() will get.
  void learn_future(Trace& trace) { oracle_->learn_future(trace, config_.os.geometry); }

  RunResult run(Trace& trace);

  const Kernel& kernel() const { return kernel_; }

 private:
  void execute(const Reference& reference);
  TranslateResponse recover(const Reference& reference, Retirement& retirement);
  void deliver_tick(VirtualTime time);
  void on_eviction(const Eviction& eviction) override;

  const RunConfig& config_;
  Needs needs_;
  Engine& engine_;
  BenchStatus& status_;
  Observers observers_;
  std::unique_ptr<TraceOracle> oracle_;
  std::unique_ptr<Scoreboard> scoreboard_;
  Cpu cpu_;
  Kernel kernel_;

  std::string trace_name_;
  ReferenceCounts counts_;
  VirtualTime time_ = 0;
  std::uint64_t timer_ticks_ = 0;
  std::uint64_t ticks_ = 0;
};

}  // namespace pagewave
