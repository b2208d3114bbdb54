// The entries of a TLB and the rules for finding, filling and fencing them. It has no pins, so
// a split or second-level TLB can be built from more of them.
#pragma once

#include <any>
#include <vector>

#include "hw/arch/pte.h"
#include "hw/tlb/way_chooser.h"

namespace pagewave {

// An entry keeps the whole PTE, whose permissions are checked again at each hit, because the
// privilege can change while the entry is cached.
struct TlbEntry {
  Page page{};  // the page whose miss brought the entry in
  Pte pte{};
  Asid asid{};
  std::uint8_t level = 0;  // above 0 for a superpage
  bool valid = false;
};

bool fence_drops(const Fence& fence, const TlbEntry& entry, const TlbConfig& config,
                 const Geometry& geometry);

class TlbArray {
 public:
  static constexpr TlbSlot kNoSlot{~std::uint32_t{0}};

  TlbArray(const TlbConfig& config, const Geometry& geometry);

  // The lowest slot that translates `page`, or kNoSlot.
  TlbSlot find(Page page, Asid asid) const;

  void note_hit(TlbSlot slot) { chooser_.on_hit(slot); }

  // Overwrites the entry that translates `page` if there is one, so that none is held twice.
  TlbSlot fill(Page page, Asid asid, Pte leaf, std::uint8_t level);

  void fence(const Fence& fence);

  // The entry that the last fill pushed out. It is invalid if the fill needed no room.
  const TlbEntry& last_victim() const { return last_victim_; }
  const TlbEntry& entry(TlbSlot slot) const { return entries_[raw(slot)]; }
  const std::vector<TlbEntry>& entries() const { return entries_; }
  // How often the slot has been overwritten or fenced.
  std::uint64_t changes_to(TlbSlot slot) const { return changes_[raw(slot)]; }
  const TlbConfig& config() const { return config_; }
  const WayChooser& chooser() const { return chooser_; }

 private:
  std::uint32_t set_of(Page page) const;
  bool spans(const TlbEntry& entry, Page page) const;
  TlbSlot scan_set(Page page, Asid asid) const;
  void vacate(TlbSlot slot);
  void invalidate(TlbSlot slot);

  TlbConfig config_;
  Geometry geometry_;
  std::vector<TlbEntry> entries_;
  WayChooser chooser_;
  TlbEntry last_victim_;
  std::vector<std::uint64_t> changes_;
  std::any index_;  // a TlbIndex, which makes find quick; its header is not installed
};

}  // namespace pagewave
