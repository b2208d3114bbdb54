#include "tb/board/board.h"

#include "tb/board/model_samples.h"
#include "tb/board/own_modules.h"

namespace pagewave {

Board::Board(const sc_core::sc_module_name& name, const HardwareConfig& config, Fitted fitted)
    : sc_module(name),
      free_clock(config.clock == ClockKind::kFree ? std::make_unique<FreeClock>("free_clk")
                                                  : nullptr),
      running_clock(free_clock ? static_cast<BenchClock&>(*free_clock) : clock),
      memory_(config.mmu.geometry.pte_bytes()),
      caches_(config.caches, config.memory_latency),
      walker_port_("walker_port", memory_, through_caches(Requester::kWalker)),
      tracker_port_("tracker_port", memory_, through_caches(Requester::kTracker)),
      os_port_("os_port", memory_, through_caches(Requester::kOs)),
      disk_("disk", config.disk, running_clock) {
  const auto fit = [this](auto& module, MmuWires& outputs) {
    module.clk_i(running_clock.signal());
    module.rst_ni(rst_n);
    module.bind_inputs(mmu);
    module.bind_outputs(outputs);
  };
  if (fitted.model) fit(model_.emplace("mmu", config.mmu), mmu);
  if (fitted.rtl != nullptr)
    fit(rtl_.emplace("rtl_mmu", *fitted.rtl, config.mmu), fitted.model ? unheard_ : mmu);
  if (rtl_) rtl_->tell_time_by(running_clock);

  connect(walker_port_, mmu.pte_req, mmu.pte_req_ready, mmu.pte_rsp);
  connect(tracker_port_, mmu.stamp_req, mmu.stamp_req_ready, mmu.stamp_rsp);
  connect(os_port_, os_req, os_req_ready, os_rsp);
  if (config.caches.has_caches()) {
    CachePortModule& port =
        cache_port_.emplace("cache_port", caches_, config.mmu.geometry.page_bytes());
    port.clk_i(running_clock.signal());
    port.rst_ni(rst_n);
    port.req_i(cache_req);
    port.done_o(cache_done);
  }

  disk_.clk_i(running_clock.signal());
  disk_.rst_ni(rst_n);
  disk_.submit_i(disk_submit);
  disk_.irq_o(disk_irq);
  disk_.irq_ack_i(disk_irq_ack);

  if (free_clock) {
    for (const ModuleMaker& make : own_modules())
      own_modules_.push_back(make(*this, free_clock->signal()));
  }
}

void Board::connect(MemoryPortModule& port, Wire<MemoryRequest>& request, Wire<bool>& ready,
                    Wire<MemoryResponse>& response) {
  port.clk_i(running_clock.signal());
  port.rst_ni(rst_n);
  port.req_i(request);
  port.req_ready_o(ready);
  port.rsp_o(response);
}

MemoryPortModule::Latency Board::through_caches(Requester who) {
  return [this, who](const MemoryRequest& request) {
    return caches_.access(who, request, running_clock.now());
  };
}

bool Board::awaits_memory() const {
  if (cache_port_ && cache_port_->is_busy()) return true;
  return (!mmu.pte_req_ready.read() && !mmu.pte_req.read().valid) ||
         (!mmu.stamp_req_ready.read() && !mmu.stamp_req.read().valid) || !os_req_ready.read();
}

HardwareTraffic Board::traffic() const {
  HardwareTraffic traffic{walker_port_.reads(), walker_port_.writes(), tracker_port_.writes()};
  if (!model_) traffic.walk_cache_hits = rtl_->walk_cache_hits();
  if (model_ && model_->walk_cache() != nullptr)
    traffic.walk_cache_hits = model_->walk_cache()->hits();
  return traffic;
}

Cycles Board::lookup_cycles(Cycles of_translation) const {
  if (!model_) return rtl_->lookup_cycles();
  const Cycles first = model_->tlb().latency();
  const L2Tlb* second = model_->l2_tlb();
  return second != nullptr && of_translation > first ? first + second->delay() : first;
}

bool Board::l2_tlb_hit() const {
  if (!model_) return rtl_->l2_tlb_hit();
  return model_->l2_tlb() != nullptr && model_->l2_tlb()->outputs().hit;
}

HardwareView Board::view() {
  CacheHierarchy* caches = cache_port_ ? &caches_ : nullptr;
  if (!model_) return {&memory_, nullptr, nullptr, caches};
  const L2Tlb* l2_tlb = model_->l2_tlb();
  return {&memory_,
          &model_->tlb().array(),
          &model_->tracker().tracker(),
          caches,
          model_->first_level().fetch_array(),
          l2_tlb != nullptr ? &l2_tlb->array() : nullptr,
          model_->walk_cache()};
}

BoardSample Board::sample_board() const {
  const MmuInputs inputs{mmu.req.read(),
                         mmu.ctx.read(),
                         mmu.fence.read(),
                         mmu.pte_req_ready.read(),
                         mmu.pte_rsp.read(),
                         mmu.tick_period.read(),
                         mmu.elapse.read(),
                         mmu.tick_take.read(),
                         mmu.cmd.read(),
                         mmu.stamp_base.read(),
                         mmu.stamp_req_ready.read(),
                         mmu.stamp_rsp.read(),
                         mmu.entry.read()};
  PerCache<std::optional<CacheOutcome>> outcomes;
  for (const CacheLevel level : kCacheLevels) {
    if (caches_.config()[level].is_fitted())
      outcomes.at(raw(level)) = caches_.last_reference().at(raw(level));
  }
  return {inputs,
          os_req.read(),
          os_rsp.read(),
          disk_submit.read(),
          running_clock.now() < disk_.block().idle_from(),
          disk_irq.read(),
          disk_irq_ack.read(),
          cache_req.read(),
          cache_done.read(),
          outcomes};
}

MmuSample Board::sample_mmu() const {
  return rtl_ ? rtl_->sample() : MmuSample{observe_model().outputs, internals_of(*model_)};
}

Insides Board::look_inside() {
  Insides insides = rtl_ ? rtl_->look_inside() : Insides{};
  if (model_) insides.tlb_entries = shown_entries(model_->tlb().array());
  return insides;
}

Observed Board::observe_model() const {
  const MmuOutputs pins{mmu.req_ready.read(), mmu.rsp.read(),       mmu.pte_req.read(),
                        mmu.tick_due.read(),  mmu.cmd_ready.read(), mmu.reply.read(),
                        mmu.stamp_req.read()};
  BlockOutputs outputs{model_->first_level().outputs(), model_->walker_outputs(),
                       model_->timer().outputs(), model_->tracker().outputs(), pins};
  if (const L2Tlb* l2_tlb = model_->l2_tlb()) outputs.l2_tlb = l2_tlb->outputs();
  if (const WalkCache* walk_cache = model_->walk_cache())
    outputs.walk_cache = walk_cache->outputs();
  return {outputs, values_of(model_->tracker().tracker())};
}

}  // namespace pagewave
