#include "hw/tlb/tlb_array.h"

#include "hw/tlb/tlb_index.h"

namespace pagewave {
namespace {

bool is_global(const TlbEntry& entry) { return pte::has_all(entry.pte, pte::kGlobal); }

}  // namespace

bool fence_drops(const Fence& fence, const TlbEntry& entry, const TlbConfig& config,
                 const Geometry& geometry) {
  const std::uint64_t held = raw(entry.page);
  const std::uint64_t named = raw(geometry.page_of(fence.vaddr));
  // A fence has no time to read an SRAM. It knows only an entry's set, its G and its size.
  const bool by_address = config.in_sram
                              ? entry.level > 0 || held % config.sets == named % config.sets
                              : (held ^ named) <= geometry.superpage_mask(entry.level);
  const bool by_asid = !is_global(entry) && (config.in_sram || entry.asid == fence.asid);
  return (!fence.by_vaddr || by_address) && (!fence.by_asid || by_asid);
}

TlbArray::TlbArray(const TlbConfig& config, const Geometry& geometry)
    : config_(config),
      geometry_(geometry),
      entries_(config.entries()),
      chooser_(config),
      changes_(config.entries()),
      index_(TlbIndex(config.entries())) {}

TlbSlot TlbArray::find(Page page, Asid asid) const {
  return index_in(index_).can_answer() ? index_in(index_).find(page, asid, entries_)
                                       : scan_set(page, asid);
}

TlbSlot TlbArray::fill(Page page, Asid asid, Pte leaf, std::uint8_t level) {
  if (config_.is_absent) {
    entries_.front() = {page, leaf, asid, level, false};
    return TlbSlot{0};
  }
  TlbSlot slot = find(page, asid);
  last_victim_.valid = false;
  if (slot == kNoSlot) {
    slot = chooser_.choose(set_of(page));
    last_victim_ = entry(slot);
    chooser_.on_fill(slot);
  }
  if (entry(slot).valid) vacate(slot);
  entries_[raw(slot)] = {page, leaf, asid, level, true};
  index_in(index_).add(slot, entry(slot));
  return slot;
}

void TlbArray::fence(const Fence& fence) {
  if (fence.by_vaddr && !geometry_.is_canonical(fence.vaddr)) return;
  if (fence.by_vaddr && fence.by_asid && index_in(index_).can_answer() && !config_.in_sram) {
    const TlbSlot slot = find(geometry_.page_of(fence.vaddr), fence.asid);
    if (slot != kNoSlot) invalidate(slot);
    return;
  }
  // Every set, because a superpage is cached in the set of each page that missed on it.
  for (std::uint32_t slot = 0; slot < config_.entries(); ++slot) {
    const TlbEntry& held = entries_[slot];
    if (held.valid && fence_drops(fence, held, config_, geometry_)) invalidate(TlbSlot{slot});
  }
}

std::uint32_t TlbArray::set_of(Page page) const {
  const std::uint32_t sets = config_.sets;
  return static_cast<std::uint32_t>(is_power_of_two(sets) ? raw(page) & (sets - 1)
                                                          : raw(page) % sets);
}

bool TlbArray::spans(const TlbEntry& entry, Page page) const {
  return ((raw(entry.page) ^ raw(page)) & ~geometry_.superpage_mask(entry.level)) == 0;
}

TlbSlot TlbArray::scan_set(Page page, Asid asid) const {
  const std::uint32_t first = set_of(page) * config_.ways;
  for (std::uint32_t slot = first; slot < first + config_.ways; ++slot) {
    const TlbEntry& held = entries_[slot];
    if (held.valid && spans(held, page) && (held.asid == asid || is_global(held))) {
      return TlbSlot{slot};
    }
  }
  return kNoSlot;
}

void TlbArray::vacate(TlbSlot slot) {
  index_in(index_).remove(slot, entry(slot));
  ++changes_[raw(slot)];
}

void TlbArray::invalidate(TlbSlot slot) {
  vacate(slot);
  entries_[raw(slot)].valid = false;
  chooser_.on_invalidate(slot);
}

}  // namespace pagewave
