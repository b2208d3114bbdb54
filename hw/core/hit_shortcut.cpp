#include "hw/core/hit_shortcut.h"

namespace pagewave {

bool HitShortcut::is_at_rest(const CoreOutputs& seen) const {
  const MmuOutputs mmu = core_.mmu_.outputs();
  const CoreOutputs& out = core_.outputs();
  return out.fence_ready && mmu.req_ready && mmu.cmd_ready && core_.registers_.is_at_rest(mmu) &&
         out.tick_irq == seen.tick_irq && out.log_irq == seen.log_irq;
}

void HitShortcut::set_csrs(const Csrs& csrs) {
  if (csrs == csrs_) return;
  csrs_ = csrs;
  contexts_ = {context_for(csrs, false, core_.config_), context_for(csrs, true, core_.config_)};
  forget();
}

// If it fails, the edges look the page up again. A second hit leaves the TLB as the first did.
bool HitShortcut::look_up(VirtualAddress vaddr, Access access, const Context& context, Hit& hit) {
  const CoreMmuConfig& config = core_.config_;
  SplitTlb& first_level = core_.mmu_.tlb_;
  Tlb& tlb = first_level.side_for(access);
  const Tlb::Lookup lookup = tlb.look_up(vaddr, access, context);
  if (lookup.verdict != Tlb::Verdict::kTranslated) return false;

  const Frame frame = tlb.frame_at(lookup.slot, vaddr);
  const PhysicalAddress base = config.mmu.geometry.address_in(frame, {});
  const Frame tracked{raw(frame) - raw(core_.mmu_.first_frame_)};
  const TrackerKind kind = config.mmu.tracker.kind;
  const bool is_hidden = config.user_only && context.supervisor;
  const bool is_tracked =
      kind != TrackerKind::kNone && !is_hidden && raw(tracked) < config.mmu.frames;
  if (!is_in_ram(base) || (is_tracked && tracker_info(kind).writes_to_memory())) return false;
  hit = {raw(vaddr) >> kTableBits,
         era_,
         base,
         &tlb,
         tracked,
         lookup.slot,
         first_level.tracked_slot(access, lookup.slot),
         is_tracked,
         !is_hidden && core_.registers_.tick_period() != 0};
  return true;
}

// False, with no change, if a tick would come due.
bool HitShortcut::elapse() {
  Timer& timer = core_.mmu_.timer_;
  const std::uint32_t period = core_.registers_.tick_period();
  if (timer.elapsed() + 1 == period) return false;
  timer.clock({period, {true, 1}, false});
  return true;
}

}  // namespace pagewave
