// Runs traces to their ends: decides, with the OS, whose reference comes next.
#pragma once

#include <memory>
#include <vector>

#include "tb/bench/cache_scoreboard.h"
#include "tb/bench/reference_driver.h"
#include "tb/bench/scoreboard.h"
#include "tb/bench/start_replay.h"
#include "tb/bench/trace_cursor.h"
#include "tb/bench/trace_oracle.h"
#include "tb/io/terminal.h"

namespace pagewave {

class Bench final : private EvictionListener {
 public:
  // The engine must have been built from hardware_for(config). `status` is kept up to date.
  // `sizes` are as for Kernel.
  Bench(const RunConfig& config, Engine& engine, BenchStatus& status,
        const std::vector<std::uint64_t>& sizes = {1});
  ~Bench() override;

  // It sees nothing of the warm-up.
  void add_observer(Observer& observer) { after_warm_up_.push_back(&observer); }
  // For opt: a second reading of the trace that run() will get.
  void learn_future(Trace& trace);

  // A trace for each process, or one trace that holds them all and keeps its own order.
  RunResult run(const std::vector<Trace*>& traces);

  const Kernel& kernel() const { return kernel_; }

 private:
  void take_start();
  void run_in_trace_order(Trace& trace);
  void run_round_robin(const std::vector<Trace*>& traces);
  enum class Stop : std::uint8_t {
    kTraceEnded,
    kOtherProcess,
    kQuantumEnded,
    kFault,
    kExit,
    kLimit
  };
  Stop run_until(VirtualTime end, Thread& thread, TraceCursor& cursor, ProcessId named_as);
  // ReferenceDriver::execute on the next reference, and on any plain hits after it.
  bool execute_next(VirtualTime end, Thread& thread, TraceCursor& cursor);
  bool has_next(TraceCursor& cursor);
  void answer_the_user();
  void begin_counting();
  RunResult counts_so_far();
  RunResult result_of(const std::vector<Trace*>& traces);
  void on_eviction(const Eviction& eviction) override;

  const RunConfig& config_;
  Engine& engine_;
  BenchStatus& status_;
  Observers observers_;
  Observers after_warm_up_;
  std::unique_ptr<TraceOracle> oracle_;
  std::unique_ptr<Observer> unit_minder_;
  std::unique_ptr<Scoreboard> scoreboard_;
  std::optional<CacheScoreboard> cache_scoreboard_;
  bool knows_future_;
  Cpu cpu_;
  Kernel kernel_;
  ReferenceDriver driver_;
  std::unique_ptr<GivenRules> rules_;
  std::optional<StartReplay> replay_;
  RunResult uncounted_;           // of a given start and the warm-up
  std::uint64_t next_milestone_;  // the position at which the warm-up ends, and then the run
  std::vector<Thread> threads_;
  ProgressLine progress_;
};

}  // namespace pagewave
