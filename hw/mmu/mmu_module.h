// The MMU: a TLB, a walker, a timer and a tracker, and nothing but wires between them. A
// second-level TLB may sit in front of the walker, and a walk cache behind it. Or software may do
// the walker's work.
#pragma once

#include "hw/mmu/mmu_config.h"
#include "hw/mmu/mmu_ports.h"
#include "hw/timer/timer_module.h"
#include "hw/tlb/l2_tlb_module.h"
#include "hw/tlb/tlb_module.h"
#include "hw/tracker/tracker_module.h"
#include "hw/walker/walk_cache_module.h"
#include "hw/walker/walker_module.h"

namespace pagewave {

class SoftwareRefillModule;

class MmuModule final : public sc_core::sc_module, public MmuPorts {
 public:
  sc_core::sc_in<bool> clk_i{"clk_i"};
  sc_core::sc_in<bool> rst_ni{"rst_ni"};

  MmuModule(const sc_core::sc_module_name& name, const MmuConfig& config);
  ~MmuModule() override;

  const Tlb& tlb() const { return tlb_.block(); }
  const SplitTlb& first_level() const { return tlb_.both_sides(); }
  // These two are null if they are not fitted.
  const L2Tlb* l2_tlb() const { return l2_tlb_ ? &l2_tlb_->module.block() : nullptr; }
  const WalkCache* walk_cache() const {
    return walk_cache_ ? &walk_cache_->module.block() : nullptr;
  }
  // Where there is none, one that stays idle.
  const Walker& walker() const { return walker_ ? walker_->block() : no_walker_; }
  // Those of the walker, or of what stands in its place.
  const Walker::Outputs& walker_outputs() const;
  const Timer& timer() const { return timer_.block(); }
  const TrackerUnit& tracker() const { return tracker_.block(); }
  void show_searches(bool show) { tracker_.show_searches(show); }

 private:
  // Each optional block comes with the wires between it and the walker.
  struct WiredL2Tlb {
    WiredL2Tlb(const TlbConfig& config, const Geometry& geometry)
        : module("l2_tlb", config, geometry) {}

    L2TlbModule module;
    Wire<TranslateRequest> walk{"l2_walk"};
    Wire<bool> walk_ready{"l2_walk_ready"};
    Wire<Refill> refill{"l2_refill"};
    Wire<bool> hit{"l2_tlb_hit"};
  };

  struct WiredWalkCache {
    explicit WiredWalkCache(std::uint32_t entries) : module("walk_cache", entries) {}

    WalkCacheModule module;
    Wire<MemoryRequest> req{"walker_req"};
    Wire<bool> req_ready{"walker_req_ready"};
    Wire<MemoryResponse> rsp{"walker_rsp"};
    Wire<bool> hit{"walk_cache_hit"};
  };

  void fit_l2_tlb(const TlbConfig& config, const Geometry& geometry);
  template <class Module>
  void connect_behind_tlbs(Module& module);
  void connect_walker_to_memory(WalkerModule& walker, const MmuConfig& config);

  TlbModule tlb_;
  std::unique_ptr<WalkerModule> walker_;
  std::unique_ptr<SoftwareRefillModule> software_refill_;
  Walker no_walker_{Geometry()};
  TimerModule timer_;
  TrackerModule tracker_;
  std::unique_ptr<WiredL2Tlb> l2_tlb_;
  std::unique_ptr<WiredWalkCache> walk_cache_;

  Wire<TranslateRequest> walk_{"walk"};
  Wire<bool> walk_ready_{"walk_ready"};
  Wire<Refill> refill_{"refill"};
  Wire<Touch> touch_{"touch"};
};

}  // namespace pagewave
