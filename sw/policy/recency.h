// The keys that lru and mru share, and the hardware that those keys ask for.
#pragma once

#include "sw/policy/tracker_driver.h"

namespace pagewave {

std::vector<Key> recency_keys();
Needs recency_needs(const KeyValues& keys, std::size_t frames, Prefer age);

}  // namespace pagewave
