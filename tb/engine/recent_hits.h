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
    const std::uint64_t* changes_to_entry = &kNeverNoted;
  };

  Hit& place_of(std::uint64_t page, Access access) {
    return hits_[(page ^ page / kPages) % kPages * 4 + raw(access)];
  }

  void note(std::uint64_t page, Access access, Frame frame, Tlb& tlb, TlbSlot slot,
            TlbSlot tracked_slot) {
    const std::uint64_t& changes = tlb.array().changes_to(slot);
    place_of(page, access) = {page, frame, &tlb, slot, tracked_slot, changes + contexts_, &changes};
  }

  bool still_holds(const Hit& hit, std::uint64_t page) const {
    // One branch is guessed wrong less often than two.
    return ((hit.page ^ page) | (hit.changes ^ (*hit.changes_to_entry + contexts_))) == 0;
  }
  std::uint64_t changes_to(const Tlb& tlb, TlbSlot slot) const {
    return tlb.array().changes_to(slot) + contexts_;
  }
  void note_new_context() { ++contexts_; }

 private:
  static constexpr std::size_t kPages = 1024;
  static constexpr std::uint64_t kNeverNoted = 1;

  std::array<Hit, 4 * kPages> hits_;
  std::uint64_t contexts_ = 0;
};

}  // namespace pagewave
