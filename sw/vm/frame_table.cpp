#include "sw/vm/frame_table.h"

#include <algorithm>

#include "sw/vm/page_tables.h"
#include "sw/vm/protection.h"

namespace pagewave {

void FrameTable::start_read(Frame frame, const FrameUse& use) {
  uses_[frame] = use;
  const DiskBlock block =
      use.slot == kNoSwapSlot ? image_block(use.owner->id, use.page) : DiskBlock{raw(use.slot)};
  queue_read(frame, block);
}

bool FrameTable::start_zeroing(Frame frame, const FrameUse& use) {
  uses_[frame] = use;
  uses_[frame].zeroed = true;
  const bool must_wait = reads_finished_ < safe_after_[frame];
  if (must_wait) queue_read(frame, kBarrierBlock);
  return must_wait;
}

void FrameTable::queue_read(Frame frame, DiskBlock block) {
  ++reads_started_;
  machine_.start_disk({false, block, frame});
}

void FrameTable::fill_and_map(Frame frame) {
  if (uses_[frame].zeroed) machine_.zero(frame, config_.zeroing_cycles());
  map(frame);
}

// No fence: the TLB keeps no invalid entry that could hide this one.
void FrameTable::map(Frame frame) {
  FrameUse& use = uses_[frame];
  use.load_order = loads_++;
  write(frame, mapped_entry(frame, use));
}

PageEntry FrameTable::mapped_entry(Frame frame, const FrameUse& use) const {
  const std::uint64_t withheld =
      withheld_rights(config_, use.owner->id, use.page) | (use.on_trial ? pte::kValid : 0);
  return PageEntry::mapped(frame, config_.rm, withheld);
}

void FrameTable::place(Frame frame, const FrameUse& use, Usage usage) {
  uses_[frame] = use;
  map(frame);
  write(frame, read(frame).with_usage(usage, config_.rm));
}

void FrameTable::share(Frame frame, const FrameUse& use, Usage usage) {
  shared_pages_.push_back({frame, use});
  machine_.store(use.entry, mapped_entry(frame, use).with_usage(usage, config_.rm).word());
}

void FrameTable::note_demand(Frame frame) {
  FrameUse& use = uses_[frame];
  if (use.on_trial) ++use.owner->counts.read_ahead_used;
  use.on_trial = use.untouched = false;
}

void FrameTable::mark_used(const FrameUse& use, PageEntry entry, Access access) {
  const bool modified = entry.usage(config_.rm).modified || access == Access::kStore;
  machine_.store(use.entry, entry.with_usage({true, modified}, config_.rm).validated().word());
  fence(use);
}

void FrameTable::sample(Frame frame) {
  const PageEntry entry = read(frame);
  if (!entry.used_since_sample(config_.rm)) return;
  write(frame, entry.sampled(config_.rm));
  if (!config_.lazy_fence) fence(frame);
}

bool FrameTable::clean(Frame frame) {
  const PageEntry entry = read(frame);
  if (!needs_write(frame, entry)) return false;
  const std::vector<PageEntry> cluster = gather_cluster(frame);
  if (!reserve_slot(frame)) return false;
  write_back_mapped(entry);
  for (const PageEntry neighbour : cluster) write_back_mapped(neighbour);
  return true;
}

Departure FrameTable::evict(Frame frame, bool buffered) {
  const bool must_write = needs_write(frame, read(frame));
  std::vector<PageEntry> cluster;
  if (must_write) cluster = gather_cluster(frame);
  if (must_write && !reserve_slot(frame)) return Departure::kStaysForLackOfSwap;

  // Unmap before writing: once the TLB has forgotten the page, no store can change it any more.
  write(frame, buffered ? PageEntry::buffered(frame) : absent_entry(frame));
  fence(frame);
  drop_lines(frame);
  if (!must_write) return Departure::kClean;
  write_back(frame);
  for (const PageEntry neighbour : cluster) write_back_mapped(neighbour);

  return Departure::kWrittenBack;
}

TablePlace FrameTable::place_of(Frame frame) const {
  const FrameUse& use = uses_[frame];
  const auto entries = static_cast<unsigned>(bit(std::min(9U, config_.geometry.index_bits(0))));
  const auto index = static_cast<unsigned>(raw(use.page) % entries);
  return {PhysicalAddress{raw(use.entry) - std::uint64_t{index} * config_.geometry.pte_bytes()},
          entries, index};
}

std::optional<Frame> FrameTable::harvest(PhysicalAddress first, unsigned index) {
  const PhysicalAddress address = first + std::uint64_t{index} * config_.geometry.pte_bytes();
  const PageEntry entry(machine_.load(address));
  if (entry.place() != PageEntry::Place::kMapped || !entry.usage(config_.rm).referenced)
    return std::nullopt;
  // The tables of a process that has ended still name its frames.
  const Frame frame = entry.frame();
  if (uses_[frame].owner == nullptr || uses_[frame].entry != address) return std::nullopt;
  note_use(frame, entry);
  clear_referenced_in(entry, frame);
  return frame;
}

Usage FrameTable::clear_referenced_in(PageEntry entry, Frame frame) {
  const Usage before = entry.usage(config_.rm);
  if (before.referenced) {
    write(frame, entry.with_usage({false, before.modified}, config_.rm));
    // Without the fence the TLB goes on hitting, no walk sets R again, and the page looks idle.
    if (!config_.lazy_fence) fence(frame);
  }
  return before;
}

PageEntry FrameTable::read(Frame frame) {
  const PageEntry entry(machine_.load(uses_[frame].entry));
  note_use(frame, entry);
  return entry;
}

PageEntry FrameTable::scan(Frame frame) {
  ++pages_scanned_;
  return read(frame);
}

// Whoever reads R may go on to clear it, so the working set learns of it first.
void FrameTable::note_use(Frame frame, PageEntry entry) {
  const FrameUse& use = uses_[frame];
  if (config_.tracks_working_sets() && entry.used_since_sample(config_.rm)) {
    use.owner->working_set.note_use(use.page, use.owner->own_time);
  }
}

bool FrameTable::needs_write(Frame frame, PageEntry entry) const {
  const FrameUse& use = uses_[frame];
  return entry.usage(config_.rm).modified || (use.zeroed && use.slot == kNoSwapSlot);
}

PageEntry FrameTable::absent_entry(Frame frame) const {
  const FrameUse& use = uses_[frame];
  if (use.slot != kNoSwapSlot) return PageEntry::in_swap(use.slot);
  if (use.zeroed) return PageEntry::to_be_zeroed();
  return use.untouched ? PageEntry::untouched() : PageEntry::in_image();
}

void FrameTable::fence(const FrameUse& use) {
  if (const std::optional<Asid> asid = use.owner->asid) {
    machine_.fence({true, config_.geometry.address_of(use.page), true, *asid});
  }
}

bool FrameTable::reserve_slot(Frame frame) {
  FrameUse& use = uses_[frame];
  if (use.slot == kNoSwapSlot) use.slot = swap_.take(*use.owner).value_or(kNoSwapSlot);
  return use.slot != kNoSwapSlot;
}

// The pages that directly follow this one and need a write. It and they move to adjacent slots, so
// that the disk is positioned once for all.
std::vector<PageEntry> FrameTable::gather_cluster(Frame leader) {
  const FrameUse& use = uses_[leader];
  const std::uint64_t most =
      std::min<std::uint64_t>(config_.cluster - 1, entries_after(use.page, config_.geometry));
  std::vector<PageEntry> cluster;
  while (cluster.size() < most) {
    const PageEntry next(
        machine_.load(use.entry + (cluster.size() + 1) * config_.geometry.pte_bytes()));
    if (next.place() != PageEntry::Place::kMapped || uses_[next.frame()].owner == nullptr ||
        !needs_write(next.frame(), next))
      break;
    cluster.push_back(next);
  }
  if (cluster.empty()) return {};
  const std::optional<SwapSlot> first = swap_.take(*use.owner, cluster.size() + 1);
  if (!first) return {};

  use.owner->counts.clustered_pages += cluster.size();
  std::uint32_t slot = raw(*first);
  const auto move_to_next_slot = [&](FrameUse& member) {
    if (member.slot != kNoSwapSlot) swap_.release(*member.owner, member.slot);
    member.slot = SwapSlot{slot++};
  };
  move_to_next_slot(uses_[leader]);
  for (const PageEntry neighbour : cluster) move_to_next_slot(uses_[neighbour.frame()]);
  return cluster;
}

void FrameTable::write_back_mapped(PageEntry entry) {
  write(entry.frame(), entry.cleaned(config_.rm));
  // Never lazy: a cached M would let the next store pass unrecorded, and its data be lost.
  fence(entry.frame());
  machine_.flush(entry.frame(), /*drop=*/false);
  write_back(entry.frame());
}

void FrameTable::write_back(Frame frame) {
  machine_.start_disk({true, DiskBlock{raw(uses_[frame].slot)}, frame});
  safe_after_[frame] = reads_started_ + 1;
  ++uses_[frame].owner->counts.writebacks;
}

}  // namespace pagewave
