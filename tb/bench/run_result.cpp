#include "tb/bench/run_result.h"

#include <algorithm>

namespace pagewave {
namespace {

// A binding names every member, and so stops compiling when one is added.

void take_away(std::uint64_t& count, std::uint64_t earlier) { count -= earlier; }

void take_away(ReferenceCounts& counts, const ReferenceCounts& earlier) {
  const auto& [references, hits, misses, fetch_misses, l2_hits, refused] = earlier;
  counts = {counts.references - references, counts.tlb_hits - hits,
            counts.tlb_misses - misses,     counts.fetch_misses - fetch_misses,
            counts.l2_tlb_hits - l2_hits,   counts.refused - refused};
}

void take_away(HardwareTraffic& traffic, const HardwareTraffic& earlier) {
  const auto& [reads, writes, tracker_writes, walk_cache_hits] = earlier;
  traffic = {traffic.walker_reads - reads, traffic.walker_writes - writes,
             traffic.tracker_writes - tracker_writes, traffic.walk_cache_hits - walk_cache_hits};
}

void take_away(CacheCounts& counts, const CacheCounts& earlier) {
  const auto& [accesses, misses, writebacks] = earlier;
  counts = {counts.accesses - accesses, counts.misses - misses, counts.writebacks - writebacks};
}

void take_away(MemoryCounts& counts, const MemoryCounts& earlier) {
  const auto& [reads, writes] = earlier;
  counts = {counts.reads - reads, counts.writes - writes};
}

void take_away(PagingCounts& counts, const PagingCounts& earlier) {
  for (const auto& [name, count] : kPagingCounts) counts.*count -= earlier.*count;
}

template <class T, std::size_t kSize>
void take_away(std::array<T, kSize>& counts, const std::array<T, kSize>& earlier) {
  for (std::size_t index = 0; index < kSize; ++index) take_away(counts[index], earlier[index]);
}

}  // namespace

// The page tables stay: they are a size at the end, and no count of events.
void RunResult::leave_out(const RunResult& earlier) {
  for (const auto count :
       {&RunResult::context_switches, &RunResult::asid_reuses, &RunResult::ticks,
        &RunResult::cycles, &RunResult::policy_reads, &RunResult::policy_writes,
        &RunResult::log_interrupts, &RunResult::tracker_loads, &RunResult::tracker_reads,
        &RunResult::tracker_searches, &RunResult::tlb_refills, &RunResult::pages_scanned})
    this->*count -= earlier.*count;
  take_away(references, earlier.references);
  take_away(paging, earlier.paging);
  take_away(breakdown, earlier.breakdown);
  take_away(traffic, earlier.traffic);
  take_away(caches.caches, earlier.caches.caches);
  take_away(caches.memory, earlier.caches.memory);
  for (std::size_t index = 0; index < earlier.processes.size(); ++index) {
    ProcessResult& process = processes[index];
    take_away(process.references, earlier.processes[index].references);
    take_away(process.paging, earlier.processes[index].paging);
    process.last_ran -= std::min(process.last_ran, earlier.cycles);
  }
}

}  // namespace pagewave
