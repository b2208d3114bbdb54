#include "tb/rtl/rtl_mmu_module.h"

#include <utility>

#include "tb/rtl/rtl_blocks.h"
#include "tb/rtl/unit_ports.h"
#include "tb/rtl/users_files.h"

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
      blocks_(std::make_unique<RtlBlocks>(rtl_, "mmu", config, has_unit_)),
      walk_valid_(rtl_.find(config.l2_tlb ? "mmu.u_l2_tlb" : "mmu.u_tlb", "walk_valid_o")),
      walk_vaddr_(rtl_.find(config.l2_tlb ? "mmu.u_l2_tlb" : "mmu.u_tlb", "walk_vaddr_o")),
      refill_valid_(rtl_.find(blocks_->walker_scope(), "refill_valid_o")),
      touch_slot_(rtl_.find("mmu.u_tlb", "touch_slot_o")),
      geometry_(config.geometry),
      spare_edges_(sources.user_folder().empty() ? 1 : kSpareEdgesForUsers),
      can_settle_(spare_edges_ > 1 && depends_only_on_signals(sources)),
      applied_(inputs_.read_driven()) {}

RtlMmuModule::~RtlMmuModule() = default;

bool RtlMmuModule::l2_tlb_hit() const { return blocks_->l2_tlb_hit(); }

[[gnu::flatten]] Cycles RtlMmuModule::on_edge() {
  const MmuInputs in = read_inputs();
  const bool is_stirred = spare_edges_left_ == 0 || in.req.valid || in.fence.valid ||
                          in.elapse.valid || in.tick_take || in.cmd.valid || in.pte_rsp.valid ||
                          in.stamp_rsp.valid || in.entry.valid || !(in.ctx == ctx_);
  ctx_ = in.ctx;
  follow_requests(in);
  if (in.req.valid && out_.req_ready) is_store_ = in.req.access == Access::kStore;
  apply(in);
  // Once an edge changes nothing, neither would the rest of the spare ones.
  const bool may_have_settled = can_settle_ && !is_stirred && spare_edges_left_ < spare_edges_;
  if (!may_have_settled) {
    rtl_.edge();
  } else if (rtl_.edge_changes_nothing()) {
    spare_edges_left_ = 1;
  }
  drive();
  if (out_.rsp.valid && (!out_.rsp.hit || has_own_walk_)) lookup_cycles_ -= walk_cycles_;
  if (blocks_->walk_cache_hit()) ++walk_cache_hits_;

  if (is_stirred || has_work()) spare_edges_left_ = spare_edges_ + 1;
  return --spare_edges_left_ > 0 ? 0 : kForever;
}

// Notes what has been asked and not yet answered, from the pins as they are before an edge.
void RtlMmuModule::follow_requests(const MmuInputs& in) {
  const Cycles now = clock_ != nullptr ? clock_->now() : next_cycle_;
  const Cycles slept = now - std::exchange(next_cycle_, now + 1);
  if (translating_) lookup_cycles_ += slept;
  if (translating_ && walking_) walk_cycles_ += slept;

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
  inputs_.write_changes(in, applied_);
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

BlockOutputs RtlMmuModule::with_own_pins(BlockOutputs blocks, const MmuOutputs& own) const {
  blocks.tlb.touch.store = blocks.tlb.touch.valid && is_store_;  // no port of the RTL's TLB
  blocks.mmu = own;
  return blocks;
}

Observed RtlMmuModule::observe() const {
  const Observed seen = blocks_->observe();
  return {with_own_pins(seen.outputs, out_), seen.values};
}

Insides RtlMmuModule::look_inside() {
  Insides insides{{}, with_own_pins(blocks_->driven(), outputs_.read_driven()), {}};
  apply(read_inputs());
  insides.traced = tracer_.read();
  return insides;
}

MmuSample RtlMmuModule::sample() const {
  MmuSample sample{with_own_pins(blocks_->driven(), outputs_.read_driven()), blocks_->internals()};
  if (has_unit_ && walking_) sample.internals.tlb_state = TlbState::kAwaitRefill;
  return sample;
}

}  // namespace pagewave
