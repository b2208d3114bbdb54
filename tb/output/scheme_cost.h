// What a replacement scheme cost in one run, beyond the faults themselves.
#pragma once

#include "tb/bench/run_result.h"
#include "tb/config/quantities.h"
#include "tb/config/run_config.h"

namespace pagewave {

struct SchemeCost {
  TrackerKind tracker;
  std::uint64_t chip_bits;
  std::uint64_t memory_bits;  // besides R and M
  std::uint64_t memory_reads;
  std::uint64_t memory_writes;
  Cycles stall_cycles;
  Cycles os_cycles;  // choosing victims, and ticks with their traps
};

inline SchemeCost scheme_cost(const RunConfig& config, const RunResult& result) {
  const Needs needs = config.needs();
  const Cycles tick_traps = needs.ticks == Ticks::kOs ? result.ticks * config.trap_latency : 0;
  return {needs.tracker.kind,
          make_tracker(hardware_for(config).mmu.tracker_config())->state_bits(),
          std::uint64_t{needs.software_bits} * config.os.frames,
          result.policy_reads,
          result.policy_writes + result.traffic.tracker_writes,
          result.spent_on(Activity::kTrackerStall),
          result.spent_on(Activity::kOsVictim) + result.spent_on(Activity::kOsTick) + tick_traps};
}

// Gaps are the program's own work, and no part of an access.
inline double average_access_cycles(const RunResult& result) {
  return ratio(result.cycles - result.spent_on(Activity::kGap), result.references.references);
}

}  // namespace pagewave
