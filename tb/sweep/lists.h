// The lists and ranges of a sweep.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pagewave {

inline constexpr std::size_t kMostSweepPoints = 100'000;

// "8,16,32"; "8..1024", which doubles; "1..9+2", which steps. The ends may have units.
std::vector<std::string> expand_list(std::string_view option, std::string_view text);

// "lru,aging:bits=2..8:tie=frame,clean". After a comma, one of `names` starts the next item, and
// anything else is one more value of the key before it. "/" also parts the values of a key.
std::vector<std::string> expand_keyed_list(std::string_view option, std::string_view text,
                                           const std::vector<std::string_view>& names);

// Throws an InputError if `count` is above kMostSweepPoints.
void require_few_points(std::uint64_t count);

inline bool is_list(std::string_view typed) {
  return typed.find(',') != std::string_view::npos || typed.find("..") != std::string_view::npos;
}

}  // namespace pagewave
