#include "hw/mmu/mmu_module.h"

namespace pagewave {

MmuModule::MmuModule(const sc_core::sc_module_name& name, const MmuConfig& config)
    : sc_module(name),
      tlb_("tlb", config.tlb, config.geometry),
      walker_("walker", config.geometry),
      timer_("timer"),
      tracker_("tracker", config.tracker_config()) {
  for (ClockedModule* block : std::array<ClockedModule*, 4>{&tlb_, &walker_, &timer_, &tracker_}) {
    block->clk_i(clk_i);
    block->rst_ni(rst_ni);
  }

  tlb_.req_i(req_i);
  tlb_.req_ready_o(req_ready_o);
  tlb_.rsp_o(rsp_o);
  tlb_.ctx_i(ctx_i);
  tlb_.fence_i(fence_i);
  tlb_.touch_o(touch_);
  tlb_.walk_o(walk_);
  tlb_.walk_ready_i(walk_ready_);
  tlb_.refill_i(refill_);

  walker_.walk_i(walk_);
  walker_.walk_ready_o(walk_ready_);
  walker_.refill_o(refill_);
  walker_.ctx_i(ctx_i);
  walker_.pte_req_o(pte_req_o);
  walker_.pte_req_ready_i(pte_req_ready_i);
  walker_.pte_rsp_i(pte_rsp_i);

  timer_.tick_period_i(tick_period_i);
  timer_.elapse_i(elapse_i);
  timer_.tick_due_o(tick_due_o);
  timer_.tick_take_i(tick_take_i);

  tracker_.touch_i(touch_);
  tracker_.tick_take_i(tick_take_i);
  tracker_.cmd_i(cmd_i);
  tracker_.cmd_ready_o(cmd_ready_o);
  tracker_.reply_o(reply_o);
  tracker_.stamp_base_i(stamp_base_i);
  tracker_.stamp_req_o(stamp_req_o);
  tracker_.stamp_req_ready_i(stamp_req_ready_i);
  tracker_.stamp_rsp_i(stamp_rsp_i);
}

}  // namespace pagewave
