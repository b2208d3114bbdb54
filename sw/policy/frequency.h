// The keys that lfu and mfu share, and the hardware that those keys ask for.
#pragma once

#include "sw/policy/tracker_driver.h"

namespace pagewave {

inline std::vector<Key> frequency_keys() {
  return {number_key("bits", "32", 1, 64, "the width of a counter, which stops at its maximum"),
          search_key(), tie_key()};
}

inline Needs frequency_needs(const KeyValues& keys, Prefer count) {
  Needs needs;
  needs.tracker.kind = TrackerKind::kCounters;
  needs.tracker.search = keys.choice<SearchKind>("search");
  needs.tracker.prefer = count;
  needs.tracker.bits = static_cast<unsigned>(keys.number("bits"));
  return needs;
}

}  // namespace pagewave
