#pragma once

#include <optional>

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
  std::optional<TlbConfig> itlb = std::nullopt;  // for fetches; `tlb` then serves data
  std::optional<TlbConfig> l2_tlb = std::nullopt;
  std::uint32_t walk_cache = 0;  // its entries; 0 for none
  RefillBy refill = RefillBy::kHardware;

  bool has_walker() const { return refill == RefillBy::kHardware; }
  bool lacks_block(std::string_view name) const {
    return (name == "l2_tlb" && !l2_tlb) || (name == "walk_cache" && walk_cache == 0);
  }
  std::uint32_t first_level_entries() const { return tlb.entries() + (itlb ? itlb->entries() : 0); }
  TrackerConfig tracker_config() const { return {tracker, frames, first_level_entries()}; }
};

}  // namespace pagewave
