#pragma once

#include "sw/vm/process.h"
#include "tb/bench/cpu.h"
#include "tb/config/quantities.h"

namespace pagewave {

struct ReferenceCounts {
  std::uint64_t references = 0;
  std::uint64_t tlb_hits = 0;
  std::uint64_t tlb_misses = 0;
  std::uint64_t fetch_misses = 0;  // these two are among tlb_misses
  std::uint64_t l2_tlb_hits = 0;
  std::uint64_t refused = 0;  // invalid or forbidden

  std::uint64_t l2_tlb_misses() const { return tlb_misses - l2_tlb_hits; }
  ReferenceCounts& operator+=(const ReferenceCounts& part) {
    references += part.references;
    tlb_hits += part.tlb_hits;
    tlb_misses += part.tlb_misses;
    fetch_misses += part.fetch_misses;
    l2_tlb_hits += part.l2_tlb_hits;
    refused += part.refused;
    return *this;
  }
};

struct ProcessResult {
  std::string name;  // of its trace, or its pid
  ReferenceCounts references;
  PagingCounts paging;
  Ending ending = Ending::kFinished;
  std::optional<Reference> violation;  // the access that ended it, under Ending::kProtection
  Cycles last_ran = 0;
};

struct RunResult {
  std::vector<TraceNotes> traces;
  ReferenceCounts references;
  PagingCounts paging;
  std::vector<ProcessResult> processes;
  std::uint64_t context_switches = 0;
  std::uint64_t asid_reuses = 0;
  std::uint64_t ticks = 0;
  Cycles cycles = 0;
  PerActivity breakdown{};
  HardwareTraffic traffic;
  HierarchyCounts caches;          // all zero when none is fitted
  std::uint64_t policy_reads = 0;  // the OS's memory accesses in ticks and in choosing victims
  std::uint64_t policy_writes = 0;
  bool used_oracle = false;
  std::uint64_t page_tables = 0;  // that the OS built, for all processes
  std::uint64_t page_table_bytes = 0;
  std::uint64_t log_interrupts = 0;
  std::uint64_t tracker_loads = 0;  // these three are the OS's commands
  std::uint64_t tracker_reads = 0;
  std::uint64_t tracker_searches = 0;
  std::uint64_t tlb_refills = 0;    // by software
  std::uint64_t pages_scanned = 0;  // of policy_reads: PTEs that were found from their frames

  double cpu_utilisation() const { return ratio(cycles - spent_on(Activity::kDiskWait), cycles); }
  Cycles spent_on(Activity activity) const { return breakdown.at(raw(activity)); }

  // Takes away all that the same run had counted at an earlier time.
  void leave_out(const RunResult& earlier);
};

}  // namespace pagewave
