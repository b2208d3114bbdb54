// The pins and registers of the blocks inside a Verilated `mmu`.
#pragma once

#include "tb/rtl/rtl_instance.h"

namespace pagewave {

class RtlBlocks {
 public:
  // `scope` is the mmu's. With `has_unit`, a user's translation_unit is in the TLB's place.
  RtlBlocks(const RtlInstance& rtl, std::string scope, const MmuConfig& config, bool has_unit);

  // These two leave out the pins of the mmu itself. Only `driven` has the idle payloads.
  Observed observe() const;
  BlockOutputs driven() const;
  BlockInternals internals() const;

  bool l2_tlb_hit() const { return l2_tlb_ && l2_tlb_->read().hit; }
  bool walk_cache_hit() const { return walk_cache_ && walk_cache_->read().hit; }
  const std::string& walker_scope() const { return walker_scope_; }

 private:
  const RtlInstance& rtl_;
  std::string scope_;
  std::string walker_scope_;
  RtlPorts<Tlb::Outputs> tlb_;
  RtlPorts<Walker::Outputs> walker_;
  RtlPorts<Timer::Outputs> timer_;
  RtlPorts<TrackerUnit::Outputs> tracker_;
  std::optional<RtlPorts<L2Tlb::Outputs>> l2_tlb_;
  std::optional<RtlPorts<WalkCache::Outputs>> walk_cache_;
  RtlTrackerValues values_;
};

}  // namespace pagewave
