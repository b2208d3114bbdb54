// Hardware compares all the ways of a set at once. The host gets the same answer as quickly from
// this hash table of the valid entries. It changes no result.
#pragma once

#include "hw/tlb/tlb_array.h"

namespace pagewave {

class TlbIndex {
 public:
  explicit TlbIndex(std::uint32_t entries)
      : buckets_(bit(ceil_log2(entries) + 6), TlbArray::kNoSlot),
        next_in_bucket_(entries, TlbArray::kNoSlot),
        bucket_mask_(buckets_.size() - 1) {}

  // It knows an entry only by its page and ASID, and a superpage or a global page has many.
  bool can_answer() const { return wide_entries_ == 0; }

  TlbSlot find(Page page, Asid asid, const std::vector<TlbEntry>& entries) const {
    TlbSlot slot = buckets_[bucket_of(page)];
    while (slot != TlbArray::kNoSlot &&
           (entries[raw(slot)].page != page || entries[raw(slot)].asid != asid))
      slot = next_in_bucket_[raw(slot)];
    return slot;
  }

  void add(TlbSlot slot, const TlbEntry& entry) {
    TlbSlot& head = buckets_[bucket_of(entry.page)];
    next_in_bucket_[raw(slot)] = head;
    head = slot;
    if (is_wide(entry)) ++wide_entries_;
  }

  void remove(TlbSlot slot, const TlbEntry& entry) {
    TlbSlot* link = &buckets_[bucket_of(entry.page)];
    while (*link != slot) link = &next_in_bucket_[raw(*link)];
    *link = next_in_bucket_[raw(slot)];
    if (is_wide(entry)) --wide_entries_;
  }

 private:
  static bool is_wide(const TlbEntry& entry) {
    return entry.level > 0 || pte::has_all(entry.pte, pte::kGlobal);
  }
  std::size_t bucket_of(Page page) const { return (raw(page) ^ raw(page) >> 9) & bucket_mask_; }

  std::vector<TlbSlot> buckets_;
  std::vector<TlbSlot> next_in_bucket_;
  std::size_t bucket_mask_;
  std::size_t wide_entries_ = 0;
};

// TlbArray's header is installed and this one is not, so it holds its index in a std::any.
[[gnu::flatten]] inline TlbIndex& index_in(std::any& held) {
  return *std::any_cast<TlbIndex>(&held);
}
[[gnu::flatten]] inline const TlbIndex& index_in(const std::any& held) {
  return *std::any_cast<TlbIndex>(&held);
}

}  // namespace pagewave
