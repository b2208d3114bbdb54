// The blocks of MmuModule and the wires between them, for a caller that has no SystemC kernel.
#pragma once

#include "hw/mmu/mmu_config.h"
#include "hw/timer/timer.h"
#include "hw/tlb/l2_tlb.h"
#include "hw/tlb/split_tlb.h"
#include "hw/tracker/tracker_unit.h"
#include "hw/walker/walk_cache.h"
#include "hw/walker/walker.h"

namespace pagewave {

class Mmu {
 public:
  // The tracker counts its frames from `first_frame`, and may be told only of a user's references.
  Mmu(const MmuConfig& config, Frame first_frame, bool user_only);

  void clock(const MmuInputs& in);
  // The timer's output follows a new period without waiting for an edge.
  void set_tick_period(std::uint32_t period) { timer_.clock({period, {}, false}); }
  MmuOutputs outputs() const;

  const SplitTlb& first_level() const { return tlb_; }
  const std::optional<L2Tlb>& l2_tlb() const { return l2_tlb_; }
  const Walker& walker() const { return walker_; }
  const std::optional<WalkCache>& walk_cache() const { return walk_cache_; }
  const Timer& timer() const { return timer_; }
  const TrackerUnit& tracker() const { return tracker_; }

 private:
  friend class HitShortcut;

  Frame first_frame_;
  bool user_only_;
  SplitTlb tlb_;
  std::optional<L2Tlb> l2_tlb_;
  Walker walker_;
  std::optional<WalkCache> walk_cache_;
  Timer timer_;
  TrackerUnit tracker_;
};

}  // namespace pagewave
