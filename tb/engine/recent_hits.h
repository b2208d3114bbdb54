// What the TLB last said to each page and access, so that the host need not ask again while that
// entry and the context stay as they are. It changes no result.
#pragma once

#include <array>

#include "hw/tlb/tlb.h"

namespace pagewave {

class RecentHits {
 public:
  struct alignas(64) Hit {
    std::uint64_t page = 0;  // with the address's top bits
    Frame frame{};
    Tlb* tlb = nullptr;
    TlbSlot slot{};
    TlbSlot tracked_slot{};
    std::uint64_t changes = 0;  // to the entry and to the context, when it was noted
  };

  // Each place starts with a page that is never looked for there.
  RecentHits() {
    for (std::size_t place = 0; place < hits_.size(); ++place) hits_[place].page = place / 4 ^ 1;
  }

  Hit& place_of(std::uint64_t page, Access access) {
    return hits_[(page ^ page / kPages) % kPages * 4 + raw(access)];
  }

  void note(std::uint64_t page, Access access, Frame frame, Tlb& tlb, TlbSlot slot,
            TlbSlot tracked_slot) {
    place_of(page, access) = {page, frame, &tlb, slot, tracked_slot, changes_to(tlb, slot)};
  }

  bool still_holds(const Hit& hit, std::uint64_t page) const {
    return hit.page == page && hit.changes == changes_to(*hit.tlb, hit.slot);
  }
  std::uint64_t changes_to(const Tlb& tlb, TlbSlot slot) const {
    return tlb.array().changes_to(slot) + contexts_;
  }
  void note_new_context() { ++contexts_; }

 private:
  static constexpr std::size_t kPages = 1024;

  std::array<Hit, 4 * kPages> hits_;
  std::uint64_t contexts_ = 0;
};

}  // namespace pagewave
