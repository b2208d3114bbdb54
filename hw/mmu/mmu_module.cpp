#include "hw/mmu/mmu_module.h"

#include "hw/walker/software_refill_module.h"

namespace pagewave {

MmuModule::MmuModule(const sc_core::sc_module_name& name, const MmuConfig& config)
    : sc_module(name),
      tlb_("tlb", config.tlb, config.geometry, config.itlb),
      timer_("timer"),
      tracker_("tracker", config.tracker_config()) {
  for (ClockedModule* block : std::array<ClockedModule*, 3>{&tlb_, &timer_, &tracker_}) {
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

  if (config.l2_tlb) fit_l2_tlb(*config.l2_tlb, config.geometry);
  if (config.has_walker()) {
    walker_ = std::make_unique<WalkerModule>("walker", config.geometry);
    connect_behind_tlbs(*walker_);
    walker_->ctx_i(ctx_i);
    connect_walker_to_memory(*walker_, config);
  } else {
    software_refill_ = std::make_unique<SoftwareRefillModule>("software_refill");
    connect_behind_tlbs(*software_refill_);
    software_refill_->rsp_i(rsp_o);
    software_refill_->entry_i(entry_i);
  }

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

MmuModule::~MmuModule() = default;

const Walker::Outputs& MmuModule::walker_outputs() const {
  return walker_ ? walker_->block().outputs() : software_refill_->block().outputs();
}

void MmuModule::fit_l2_tlb(const TlbConfig& config, const Geometry& geometry) {
  l2_tlb_ = std::make_unique<WiredL2Tlb>(config, geometry);
  L2TlbModule& l2 = l2_tlb_->module;
  l2.clk_i(clk_i);
  l2.rst_ni(rst_ni);
  l2.miss_i(walk_);
  l2.miss_ready_o(walk_ready_);
  l2.answer_o(refill_);
  l2.hit_o(l2_tlb_->hit);
  l2.rsp_i(rsp_o);
  l2.ctx_i(ctx_i);
  l2.fence_i(fence_i);
  l2.walk_o(l2_tlb_->walk);
  l2.walk_ready_i(l2_tlb_->walk_ready);
  l2.refill_i(l2_tlb_->refill);
}

template <class Module>
void MmuModule::connect_behind_tlbs(Module& module) {
  module.clk_i(clk_i);
  module.rst_ni(rst_ni);
  module.fence_i(fence_i);
  module.walk_i(l2_tlb_ ? l2_tlb_->walk : walk_);
  module.walk_ready_o(l2_tlb_ ? l2_tlb_->walk_ready : walk_ready_);
  module.refill_o(l2_tlb_ ? l2_tlb_->refill : refill_);
}

void MmuModule::connect_walker_to_memory(WalkerModule& walker, const MmuConfig& config) {
  const auto connect_to_memory = [this](auto& block) {
    block.pte_req_o(pte_req_o);
    block.pte_req_ready_i(pte_req_ready_i);
    block.pte_rsp_i(pte_rsp_i);
  };
  if (config.walk_cache == 0) return connect_to_memory(walker);

  walk_cache_ = std::make_unique<WiredWalkCache>(config.walk_cache);
  walker.pte_req_o(walk_cache_->req);
  walker.pte_req_ready_i(walk_cache_->req_ready);
  walker.pte_rsp_i(walk_cache_->rsp);

  WalkCacheModule& cache = walk_cache_->module;
  cache.clk_i(clk_i);
  cache.rst_ni(rst_ni);
  cache.req_i(walk_cache_->req);
  cache.req_ready_o(walk_cache_->req_ready);
  cache.rsp_o(walk_cache_->rsp);
  cache.hit_o(walk_cache_->hit);
  cache.fence_i(fence_i);
  connect_to_memory(cache);
}

}  // namespace pagewave
