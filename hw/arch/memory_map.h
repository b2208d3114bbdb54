// Physical memory: the frames from address 0, then a stamp word for each, then the page tables.
#pragma once

#include "hw/arch/geometry.h"
#include "hw/arch/tracker_spec.h"

namespace pagewave {

struct MemoryMap {
  PhysicalAddress stamps;
  PhysicalAddress tables;
};

constexpr MemoryMap memory_map(const Geometry& geometry, std::uint64_t frames) {
  const auto round_up = [](std::uint64_t bytes) {
    return (bytes + kTableBytes - 1) / kTableBytes * kTableBytes;
  };
  const PhysicalAddress stamps{round_up(frames * geometry.page_bytes())};
  return {stamps, stamps + round_up(frames * kStampBytes)};
}

}  // namespace pagewave
