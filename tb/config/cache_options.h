// The part of the option table that fits caches and the write buffer.
#pragma once

#include "tb/config/options.h"

namespace pagewave {

std::vector<Option> cache_options();

// Whether the option's value is SIZE:key=value.
bool describes_cache(std::string_view option);

// `typed` with those keys of the cache `under` that it does not name itself.
std::string cache_over(std::string_view typed, std::string_view under);
// The setting that holds a config file's cache, while the command line gives another over it.
std::string setting_under(std::string_view option);
// Puts each cache over the one that its setting_under holds.
Settings with_caches_of_config_file(Settings settings);

// Once the rest is known: joins --data-latency to the L1's, and refuses what does not fit.
void finish_caches(const Settings& settings, RunConfig& config);

}  // namespace pagewave
