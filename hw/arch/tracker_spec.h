// Which replacement hardware is fitted. A policy asks for it, and the MMU is built with it.
#pragma once

#include <map>
#include <string>

#include "hw/arch/types.h"

namespace pagewave {

// A place in all_trackers(). These come first, and any others follow without a name here.
enum class TrackerKind : std::uint8_t {
  kNone,
  kStamps,
  kAging,
  kPte,
  kTlb,
  kList,
  kMatrix,
  kCounters,
  kWindow,
};

constexpr std::array<std::string_view, 9> names_of(TrackerKind /*tag*/) {
  return {"none", "stamps", "aging", "pte", "tlb", "list", "matrix", "counters", "window"};
}

enum class SearchKind : std::uint8_t { kSerial, kTree, kOs, kSample };

constexpr std::array<std::string_view, 4> names_of(SearchKind /*tag*/) {
  return {"serial", "tree", "os", "sample"};
}

enum class Prefer : std::uint8_t { kLeast, kGreatest };

struct TrackerSpec {
  TrackerKind kind = TrackerKind::kNone;
  SearchKind search = SearchKind::kSerial;
  Prefer prefer = Prefer::kGreatest;  // which score makes a victim
  unsigned bits = 64;                 // of a stamp, aging register, counter or depth
  unsigned shift = 0;                 // a stamp drops this many low bits of the counter
  std::uint64_t load = 0;             // an aging register's first value
  bool use_r = true;                  // an aging score has the reference flop as its top bit
  unsigned depth = 64;                // of the reference window
  // Every key that the tracker declares. The value of a word is its place among the key's words.
  std::map<std::string, std::uint64_t> keys = {};
  bool can_pause = false;         // fitted only to fill the TLB of a given start
  std::uint64_t log_entries = 0;  // of the ring in memory, for History::kLog
  Cycles tick_stall = 0;          // for which a tick keeps the tracker busy
  std::uint64_t every = 1;        // only one reference in this many reaches the history
};

inline bool searches_on_chip(const TrackerSpec& spec) {
  return spec.search == SearchKind::kSerial || spec.search == SearchKind::kTree;
}

// Trackers that write to memory use one word of this size for a stamp or an entry of a log.
inline constexpr std::uint64_t kStampBytes = 8;

}  // namespace pagewave
