#pragma once

#include "sw/policy/registry.h"

namespace pagewave {

enum class RmMode : std::uint8_t {
  kHardware,  // the walker sets R and M
  kTrap,      // the walker faults, and the OS sets them
  kEmulate,   // the OS learns of them by withholding valid and write permission
};

constexpr std::array<std::string_view, 3> names_of(RmMode /*tag*/) {
  return {"hardware", "trap", "emulate"};
}

struct OsConfig {
  Geometry geometry;
  std::uint32_t frames = 64;
  PolicySpec policy;
  std::uint64_t seed = 1;
  RmMode rm = RmMode::kHardware;
  bool lazy_fence = false;
  bool r_on_load = true;
};

}  // namespace pagewave
