// For the host's speed alone. While a CoreMmu is at rest, a plain hit or an untranslated access to
// RAM changes so little that this can do it without the edges. The cycles and state are the same.
#pragma once

#include "hw/core/core_mmu.h"

namespace pagewave {

class HitShortcut {
 public:
  // Of a request's cycles, those that are neither its lookup nor the latency of memory.
  static constexpr Cycles kHandshakes = 3;

  struct Passage {
    PhysicalAddress paddr{};
    Cycles lookup = 0;  // 0 if it was not translated
  };

  HitShortcut(CoreMmu& core, std::uint64_t ram_bytes) : core_(core), ram_bytes_(ram_bytes) {}

  // Whether edges with no request would change nothing. `seen` is of the cycle before this one.
  bool is_at_rest(const CoreOutputs& seen) const;
  void set_csrs(const Csrs& csrs);
  // Call it after edges that may have changed the TLB.
  void forget() { ++era_; }

  // The MMU must be at rest, and stays so. False if the request needs its edges after all.
  bool pass(VirtualAddress vaddr, Access access, Passage& passage) {
    const std::optional<Context>& context = contexts_[access == Access::kFetch ? 1 : 0];
    if (!context) {
      passage = {PhysicalAddress{raw(vaddr)}};
      return is_in_ram(passage.paddr);
    }
    const std::uint64_t page = raw(vaddr) >> kTableBits;
    Hit& hit = hits_[raw(access)][page % kRemembered];
    if ((hit.page != page || hit.era != era_) && !look_up(vaddr, access, *context, hit))
      return false;
    if (hit.is_timed && !elapse()) return false;
    hit.tlb->hit_again(hit.slot);
    if (hit.is_tracked)
      core_.mmu_.tracker_.tracker().reference(hit.frame, hit.tracked_slot,
                                              access == Access::kStore);
    passage = {hit.base + raw(vaddr) % kTableBytes, hit.tlb->latency()};
    return true;
  }

 private:
  static constexpr std::size_t kRemembered = 64;

  struct Hit {
    std::uint64_t page = 0;  // with the address's top bits
    std::uint64_t era = 0;
    PhysicalAddress base{};
    Tlb* tlb = nullptr;
    Frame frame{};  // as the tracker counts them
    TlbSlot slot{};
    TlbSlot tracked_slot{};
    bool is_tracked = false;
    bool is_timed = false;
  };

  bool is_in_ram(PhysicalAddress address) const {
    return raw(address) - raw(core_.config_.ram_base) < ram_bytes_;
  }
  bool look_up(VirtualAddress vaddr, Access access, const Context& context, Hit& hit);
  bool elapse();

  CoreMmu& core_;
  std::uint64_t ram_bytes_;
  Csrs csrs_;
  std::array<std::optional<Context>, 2> contexts_;  // of data, and of fetches
  std::array<std::array<Hit, kRemembered>, names_of(Access{}).size()> hits_{};
  std::uint64_t era_ = 1;
};

}  // namespace pagewave
