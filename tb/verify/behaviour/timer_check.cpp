// A timer may be late to say so, but it must owe a tick exactly when a whole period has passed.
#include <fmt/format.h>

#include "tb/verify/behaviour/trial.h"
#include "tb/verify/stimulus.h"

namespace pagewave {
namespace {

constexpr std::string_view kTicks = "ticks";
constexpr Cycles kLatestTick = 64;
constexpr std::uint64_t kTimerRound = 200;

using TimerTrial = DesignTrial<Timer::Inputs, Timer::Outputs>;

void play_timer_round(TimerStimulus stimulus, TimerTrial& trial, Mean& latency) {
  Timer rule;
  const Timer::Inputs idle{stimulus.next(rule).tick_period, {}, false};
  trial.reset(idle);
  for (std::uint64_t event = 0; event < kTimerRound; ++event) {
    const Timer::Inputs in = stimulus.next(rule);
    const bool was_due = rule.outputs().tick_due;
    const Cycles began = trial.now();
    rule.clock(in);
    trial.step(in);
    const bool is_due = rule.outputs().tick_due;
    while (trial.out().tick_due != is_due && trial.now() - began < kLatestTick) trial.step(idle);
    trial.tried(kTicks);
    if (trial.out().tick_due != is_due) {
      return trial.fail(kTicks, fmt::format("tick_due_o is still {:d}, with a period of {} and {} "
                                            "elapsed beyond the ticks that were taken",
                                            !is_due, in.tick_period, rule.elapsed()));
    }
    if (is_due && !was_due) latency.add(trial.now() - began);
  }
}

}  // namespace

Findings check_timer(const MmuConfig& config, const RtlSources& sources,
                     const VerifyOptions& options) {
  // The MMU has the timer's pins, so a user's own wiring of them can be tried too. A netlist is
  // always of the whole MMU.
  const std::vector<std::string>& theirs = sources.replaced_modules();
  const bool has_own_mmu = std::find(theirs.begin(), theirs.end(), "mmu") != theirs.end();
  TimerTrial trial(
      has_own_mmu || options.netlist != nullptr ? mmu_design(config) : RtlDesign{"timer", {}},
      config, sources, options);
  Random random(options.seed);
  Coverage unused;
  return trial.run([&] {
    Mean latency;
    for (std::uint64_t events = 0; events < transactions_for(options); events += kTimerRound) {
      play_timer_round({config, random, unused}, trial, latency);
    }
    trial.measure("tick latency", latency, "cycles");
  });
}

}  // namespace pagewave
