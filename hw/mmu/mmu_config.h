#pragma once

#include "hw/arch/geometry.h"
#include "hw/tlb/tlb_config.h"
#include "hw/tracker/tracker.h"

namespace pagewave {

// What is fixed when the MMU is built: the RTL's parameters.
struct MmuConfig {
  Geometry geometry;
  TlbConfig tlb;
  TrackerSpec tracker;
  std::uint32_t frames = 64;

  TrackerConfig tracker_config() const { return {tracker, frames, tlb.entries()}; }
};

}  // namespace pagewave
