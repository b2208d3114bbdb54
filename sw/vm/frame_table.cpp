#include "sw/vm/frame_table.h"

namespace pagewave {

void FrameTable::start_read(Frame frame, const FrameUse& use) {
  uses_[frame] = use;
  uses_[frame].load_order = loads_++;
  const DiskBlock block =
      use.slot == kNoSwapSlot ? image_block(use.owner->id, use.page) : DiskBlock{raw(use.slot)};
  machine_.start_disk({false, block, frame});
}

// No fence: the TLB keeps no invalid entry that could hide this one.
void FrameTable::map(Frame frame) { write(frame, PageEntry::mapped(frame, config_.rm)); }

bool FrameTable::evict(Frame frame) {
  const bool modified = usage(frame).modified;
  if (modified) reserve_slot(frame);
  const SwapSlot slot = uses_[frame].slot;
  write(frame, slot == kNoSwapSlot ? PageEntry::in_image() : PageEntry::in_swap(slot));
  fence(frame);
  if (modified) write_back(frame);
  return modified;
}

void FrameTable::mark_used(PageEntry entry, Access access) {
  const bool modified = entry.usage(config_.rm).modified || access == Access::kStore;
  write(entry.frame(), entry.with_usage({true, modified}, config_.rm));
  fence(entry.frame());
}

Usage FrameTable::clear_referenced(Frame frame) {
  const PageEntry entry = read(frame);
  const Usage before = entry.usage(config_.rm);
  if (before.referenced) {
    write(frame, entry.with_usage({false, before.modified}, config_.rm));
    // Without the fence the TLB goes on hitting, no walk sets R again, and the page looks idle.
    if (!config_.lazy_fence) fence(frame);
  }
  return before;
}

void FrameTable::start_write(Frame frame) {
  const PageEntry entry = read(frame);
  reserve_slot(frame);
  write(frame, entry.with_usage({entry.usage(config_.rm).referenced, false}, config_.rm));
  // Never lazy: a cached M would let the next store pass unrecorded, and its data be lost.
  fence(frame);
  write_back(frame);
}

void FrameTable::fence(Frame frame) {
  const FrameUse& use = uses_[frame];
  if (use.owner->asid) {
    machine_.fence({true, config_.geometry.address_of(use.page), true, *use.owner->asid});
  }
}

void FrameTable::reserve_slot(Frame frame) {
  if (uses_[frame].slot == kNoSwapSlot) uses_[frame].slot = SwapSlot{slots_used_++};
}

void FrameTable::write_back(Frame frame) {
  machine_.start_disk({true, DiskBlock{raw(uses_[frame].slot)}, frame});
  ++uses_[frame].owner->counts.writebacks;
}

}  // namespace pagewave
