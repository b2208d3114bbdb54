#include "tb/rtl/rtl_mmu_module.h"

#include "tb/rtl/unit_ports.h"

namespace pagewave {
namespace {

// A user's design may still have a pipeline to drain when its pins show nothing.
constexpr unsigned kSpareEdgesForUsers = 64;

}  // namespace

RtlMmuModule::RtlMmuModule(const sc_core::sc_module_name& name, const RtlSources& sources,
                           const MmuConfig& config)
    : ClockedModule(name),
      has_unit_(own_unit_of(sources).has_value()),
      rtl_(sources, mmu_design(config)),
      inputs_(rtl_, "", "mmu", "_i"),
      outputs_(rtl_, "", "mmu", "_o"),
      tlb_(rtl_, "mmu.u_tlb", has_unit_ ? "" : "tlb", "_o"),
      walker_(rtl_, walker_scope(),
              has_unit_             ? ""
              : config.has_walker() ? "walker"
                                    : "pagewave_refill",
              "_o"),
      timer_(rtl_, "mmu.u_timer", "timer", "_o"),
      tracker_(rtl_, "mmu.u_tracker", "tracker", "_o"),
      values_(rtl_, "mmu.u_tracker", config),
      walk_valid_(rtl_.find(config.l2_tlb ? "mmu.u_l2_tlb" : "mmu.u_tlb", "walk_valid_o")),
      walk_vaddr_(rtl_.find(config.l2_tlb ? "mmu.u_l2_tlb" : "mmu.u_tlb", "walk_vaddr_o")),
      refill_valid_(rtl_.find(walker_scope(), "refill_valid_o")),
      geometry_(config.geometry),
      spare_edges_(sources.user_folder().empty() ? 1 : kSpareEdgesForUsers) {
  if (config.l2_tlb) l2_tlb_.emplace(rtl_, "mmu.u_l2_tlb", "l2_tlb", "_o");
  if (config.walk_cache > 0) walk_cache_.emplace(rtl_, "mmu.u_walk_cache", "walk_cache", "_o");
}

Cycles RtlMmuModule::on_edge() {
  const MmuInputs in = read_inputs();
  const bool is_stirred = spare_edges_left_ == 0 || in.req.valid || in.fence.valid ||
                          in.elapse.valid || in.tick_take || in.cmd.valid || in.pte_rsp.valid ||
                          in.stamp_rsp.valid || in.entry.valid || !(in.ctx == ctx_);
  ctx_ = in.ctx;
  follow_requests(in);
  if (in.req.valid && out_.req_ready) is_store_ = in.req.access == Access::kStore;
  apply(in);
  rtl_.edge();
  drive();
  if (out_.rsp.valid && (!out_.rsp.hit || has_own_walk_)) lookup_cycles_ -= walk_cycles_;
  if (walk_cache_ && walk_cache_->read().hit) ++walk_cache_hits_;

  if (is_stirred || has_work()) spare_edges_left_ = spare_edges_ + 1;
  return --spare_edges_left_ > 0 ? 0 : kForever;
}

// Notes what has been asked and not yet answered, from the pins as they are before an edge.
void RtlMmuModule::follow_requests(const MmuInputs& in) {
  if (out_.rsp.valid) translating_ = false;
  const bool begins = in.req.valid && !translating_;
  if (begins) {
    translating_ = true;
    has_own_walk_ = false;
    page_ = geometry_.page_of(in.req.vaddr);
    lookup_cycles_ = walk_cycles_ = 0;
  }
  // A walk lasts from the cycle of walk_valid_o through that of refill_valid_o. It may be one in
  // the background, for which a hit does not wait.
  const bool asks = walk_valid_.read() != 0;
  walking_ |= asks || out_.pte_req.valid;
  has_own_walk_ |=
      asks && !begins && geometry_.page_of(VirtualAddress{walk_vaddr_.read()}) == page_;
  if (translating_) ++lookup_cycles_;
  if (translating_ && walking_ && !begins) ++walk_cycles_;
  if (refill_valid_.read() != 0) walking_ = false;

  owes_reply_ = in.cmd.valid || (owes_reply_ && !out_.reply.valid);
  awaits_pte_ = out_.pte_req.valid || (awaits_pte_ && !in.pte_rsp.valid);
  awaits_stamp_ = out_.stamp_req.valid || (awaits_stamp_ && !in.stamp_rsp.valid);
}

// The RTL is judged only by its pins. It has work unless it is idle or waiting for memory.
bool RtlMmuModule::has_work() const {
  return ((translating_ || !out_.req_ready) && !awaits_pte_) ||
         ((owes_reply_ || !out_.cmd_ready) && !awaits_stamp_) || out_.rsp.valid ||
         out_.reply.valid || out_.pte_req.valid || out_.stamp_req.valid;
}

void RtlMmuModule::on_reset() {
  rtl_.edge(true);
  drive();
  translating_ = walking_ = owes_reply_ = awaits_pte_ = awaits_stamp_ = false;
  spare_edges_left_ = 0;
}

MmuInputs RtlMmuModule::read_inputs() const {
  return {req_i.read(),
          ctx_i.read(),
          fence_i.read(),
          pte_req_ready_i.read(),
          pte_rsp_i.read(),
          tick_period_i.read(),
          elapse_i.read(),
          tick_take_i.read(),
          cmd_i.read(),
          stamp_base_i.read(),
          stamp_req_ready_i.read(),
          stamp_rsp_i.read(),
          entry_i.size() > 0 ? entry_i->read() : EntryRequest{}};
}

void RtlMmuModule::apply(MmuInputs in) {
  if (in.entry.valid) in.pte_rsp = in.entry.as_word();
  if (clock_ != nullptr) rtl_.set_cycle(clock_->now());
  inputs_.write(in);
}

void RtlMmuModule::drive() {
  out_ = outputs_.read();
  req_ready_o.write(out_.req_ready);
  rsp_o.write(out_.rsp);
  pte_req_o.write(out_.pte_req);
  tick_due_o.write(out_.tick_due);
  cmd_ready_o.write(out_.cmd_ready);
  reply_o.write(out_.reply);
  stamp_req_o.write(out_.stamp_req);
}

void RtlMmuModule::list_wake_inputs() {
  wake_on(req_i);
  wake_on(fence_i);
  wake_on(pte_rsp_i);
  wake_on(elapse_i);
  wake_on(tick_take_i);
  wake_on(cmd_i);
  wake_on(stamp_rsp_i);
  if (entry_i.size() > 0) wake_while(entry_i->read().valid);
}

Observed RtlMmuModule::observe() const {
  Tlb::Outputs tlb = tlb_.read();
  tlb.touch.store = tlb.touch.valid && is_store_;  // which is no port of the RTL's TLB
  return {{tlb, walker_.read(), timer_.read(), tracker_.read(), out_,
           l2_tlb_ ? l2_tlb_->read() : L2Tlb::Outputs{},
           walk_cache_ ? walk_cache_->read() : WalkCache::Outputs{}},
          values_.exist() ? std::optional(values_.read()) : std::nullopt};
}

BlockOutputs RtlMmuModule::driven() const {
  Tlb::Outputs tlb = tlb_.read_driven();
  tlb.touch.store = tlb.touch.valid && is_store_;
  return {tlb,
          walker_.read_driven(),
          timer_.read_driven(),
          tracker_.read_driven(),
          outputs_.read_driven(),
          l2_tlb_ ? l2_tlb_->read_driven() : L2Tlb::Outputs{},
          walk_cache_ ? walk_cache_->read_driven() : WalkCache::Outputs{}};
}

Insides RtlMmuModule::look_inside() {
  Insides insides{{}, driven(), {}};
  apply(read_inputs());
  insides.traced = tracer_.read();
  return insides;
}

MmuSample RtlMmuModule::sample() const {
  const auto inside = [this](const std::string& instance, const char* name) {
    return rtl_.find("mmu." + instance, name).read();
  };
  const std::string scored = "u_tracker.g_scored.u_scored";
  // Of a split TLB's two sides one is idle, which is 0.
  const std::uint64_t tlb_state =
      (has_unit_ && walking_ ? raw(TlbState::kAwaitRefill) : 0) | inside("u_tlb", "state_q") |
      inside("u_tlb.g_side[0].u_tlb", "state_q") | inside("u_tlb.g_side[1].u_tlb", "state_q");
  // With an SRAM, the tracker shows a write before its register has it.
  const RtlSignal late_state = rtl_.find("mmu.u_tracker", "state");
  const std::uint64_t tracker_state =
      late_state.exists() ? late_state.read() : inside("u_tracker", "state_q");
  return {
      driven(),
      {static_cast<TlbState>(tlb_state), static_cast<WalkerState>(inside("u_walker", "state_q")),
       static_cast<std::uint8_t>(inside("u_walker", "level_q")), Pte{inside("u_walker", "pte_q")},
       inside("u_timer", "elapsed_q"), static_cast<TrackerState>(tracker_state),
       inside("u_tracker", "now"), Frame{inside(scored, "search_frame")},
       Frame{inside(scored, "search_best")}, values_.read()}};
}

}  // namespace pagewave
