// Machines at the ends of each key's and option's range, where widths and counters run out.
#pragma once

#include <string>
#include <vector>

#include "hw/arch/tracker_info.h"

namespace pagewave {

// The options of `pagewave run` that give this tracker, with its keys as they are by default.
std::string policy_of(const TrackerInfo& tracker);

// Each is options of `pagewave run`: every key at its least, and then one key or the frames at
// either end. The top end is the most that the RTL is built for in seconds.
std::vector<std::string> tracker_range_ends(const TrackerInfo& tracker);

// `machine` has a {} for a number. It gets the least and the most, likewise.
std::vector<std::string> option_range_ends(const std::string& machine);

}  // namespace pagewave
