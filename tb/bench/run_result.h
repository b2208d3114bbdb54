#pragma once

#include "sw/vm/process.h"
#include "tb/bench/cpu.h"

namespace pagewave {

struct ReferenceCounts {
  std::uint64_t references = 0;
  std::uint64_t tlb_hits = 0;
  std::uint64_t tlb_misses = 0;
};

struct RunResult {
  std::vector<TraceNotes> traces;
  ReferenceCounts references;
  PagingCounts paging;
  std::uint64_t ticks = 0;
  Cycles cycles = 0;
  PerActivity breakdown{};
  HardwareTraffic traffic;
  std::uint64_t policy_reads = 0;  // the OS's memory accesses in ticks and in choosing victims
  std::uint64_t policy_writes = 0;
  bool used_oracle = false;

  Cycles spent_on(Activity activity) const { return breakdown.at(raw(activity)); }
};

}  // namespace pagewave
