// The MMU: a TLB, a walker, a timer and a tracker, and nothing but wires between them.
#pragma once

#include "hw/mmu/mmu_config.h"
#include "hw/mmu/mmu_ports.h"
#include "hw/timer/timer_module.h"
#include "hw/tlb/tlb_module.h"
#include "hw/tracker/tracker_module.h"
#include "hw/walker/walker_module.h"

namespace pagewave {

class MmuModule final : public sc_core::sc_module, public MmuPorts {
 public:
  sc_core::sc_in<bool> clk_i{"clk_i"};
  sc_core::sc_in<bool> rst_ni{"rst_ni"};

  MmuModule(const sc_core::sc_module_name& name, const MmuConfig& config);

  const Tlb& tlb() const { return tlb_.block(); }
  const Walker& walker() const { return walker_.block(); }
  const Timer& timer() const { return timer_.block(); }
  const TrackerUnit& tracker() const { return tracker_.block(); }
  void show_searches(bool show) { tracker_.show_searches(show); }

 private:
  TlbModule tlb_;
  WalkerModule walker_;
  TimerModule timer_;
  TrackerModule tracker_;

  Wire<TranslateRequest> walk_{"walk"};
  Wire<bool> walk_ready_{"walk_ready"};
  Wire<Refill> refill_{"refill"};
  Wire<Touch> touch_{"touch"};
};

}  // namespace pagewave
