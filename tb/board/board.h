// The SystemC netlist: clock, MMU, caches, memory and disk. The CPU's wires are left for PinEngine.
#pragma once

#include "hw/cache/cache_port_module.h"
#include "hw/disk/disk_module.h"
#include "hw/memory/memory_port_module.h"
#include "hw/mmu/mmu_module.h"
#include "hw/signals/free_clock.h"
#include "hw/signals/gated_clock.h"
#include "tb/board/pin_engine.h"
#include "tb/rtl/rtl_mmu_module.h"

namespace pagewave {

class Board final : public sc_core::sc_module, public Probed {
 public:
  GatedClock clock{"clk"};
  std::unique_ptr<FreeClock> free_clock;  // takes its place under --clock free
  BenchClock& running_clock;
  Wire<bool> rst_n{"rst_n"};
  MmuWires mmu;
  Wire<MemoryRequest> os_req{"os_req"};
  Wire<bool> os_req_ready{"os_req_ready"};
  Wire<MemoryResponse> os_rsp{"os_rsp"};
  Wire<CacheRequest> cache_req{"cache_req"};
  Wire<bool> cache_done{"cache_done"};
  Wire<DiskSubmit> disk_submit{"disk_submit"};
  Wire<bool> disk_irq{"disk_irq"};
  Wire<bool> disk_irq_ack{"disk_irq_ack"};

  Board(const sc_core::sc_module_name& name, const HardwareConfig& config, Fitted fitted);

  // Whether a memory port is counting out its latency, with no other request held at it.
  bool awaits_memory() const;
  bool awaits_disk() const { return disk_.block().interrupt_at() != kForever; }
  // Of the last translation's cycles, those that were not its walk.
  Cycles lookup_cycles(Cycles of_translation) const;
  bool l2_tlb_hit() const;
  TlbSlot slot_touched_in_rtl() const { return rtl_->touched_slot(); }

  HardwareTraffic traffic() const;
  HardwareView view();

  BoardSample sample_board() const override;
  MmuSample sample_mmu() const override;
  Observed observe_model() const override;
  Observed observe_rtl() const override { return rtl_->observe(); }
  Insides look_inside() override;
  void show_searches(bool show) override {
    if (model_) model_->show_searches(show);
  }

 private:
  void connect(MemoryPortModule& port, Wire<MemoryRequest>& request, Wire<bool>& ready,
               Wire<MemoryResponse>& response);
  MemoryPortModule::Latency through_caches(Requester who);

  Memory memory_;
  CacheHierarchy caches_;
  std::optional<MmuModule> model_;
  std::optional<RtlMmuModule> rtl_;
  MmuWires unheard_;  // the RTL's outputs in lockstep
  MemoryPortModule walker_port_;
  MemoryPortModule tracker_port_;
  MemoryPortModule os_port_;
  std::optional<CachePortModule> cache_port_;
  DiskModule disk_;
  std::vector<std::unique_ptr<sc_core::sc_module>> own_modules_;
};

}  // namespace pagewave
