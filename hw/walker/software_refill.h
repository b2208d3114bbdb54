// Stands where the walker would, when software refills the TLB. A miss is a fault, unless the OS
// has just written an entry; the access that it restarts then takes that entry into the TLB.
#pragma once

#include "hw/walker/walker.h"

namespace pagewave {

// The rule: what the TLB is told of a miss.
constexpr Refill refill_from(const EntryRequest& entry) {
  return entry.valid ? Refill{true, false, entry.pte, entry.level} : Refill{true, true, {}, 0};
}

class SoftwareRefill {
 public:
  struct Inputs {
    bool walk_valid = false;
    bool rsp_valid = false;  // an entry is kept for one translation only
    EntryRequest entry;
    bool fence_valid = false;

    static constexpr auto fields() {
      return std::tuple{field("walk_valid", &Inputs::walk_valid),
                        field("rsp_valid", &Inputs::rsp_valid), field("entry", &Inputs::entry),
                        field("fence_valid", &Inputs::fence_valid)};
    }
  };
  using Outputs = Walker::Outputs;

  void reset() { *this = {}; }

  void clock(const Inputs& in) {
    if (in.entry.valid || in.rsp_valid) held_ = in.entry;
    if (in.fence_valid) held_ = {};
    out_.refill = in.walk_valid ? refill_from(held_) : Refill{};
  }

  const Outputs& outputs() const { return out_; }
  Cycles quiet_edges() const { return out_.refill.valid ? 0 : kForever; }

 private:
  EntryRequest held_;
  Outputs out_;
};

}  // namespace pagewave
