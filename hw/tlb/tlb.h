// The TLB: answers a hit after its latency, and sends everything else to the walker.
#pragma once

#include "hw/signals/channels.h"
#include "hw/tlb/tlb_array.h"

namespace pagewave {

enum class TlbState : std::uint8_t { kIdle, kRequestWalk, kAwaitRefill };

constexpr std::array<std::string_view, 3> names_of(TlbState /*tag*/) {
  return {"idle", "request_walk", "await_refill"};
}

class Tlb {
 public:
  struct Inputs {
    TranslateRequest req;
    ContextPins ctx;  // steady from a request to its response
    FenceRequest fence;
    bool walk_ready = false;
    Refill refill;

    static constexpr auto fields() {
      return std::tuple{field("req", &Inputs::req), field("ctx", &Inputs::ctx),
                        field("fence", &Inputs::fence), field("walk_ready", &Inputs::walk_ready),
                        field("refill", &Inputs::refill)};
    }
  };

  struct Outputs {
    bool req_ready = true;
    TranslateResponse rsp;
    Touch touch;
    TranslateRequest walk;

    static constexpr auto fields() {
      return std::tuple{field("req_ready", &Outputs::req_ready), field("rsp", &Outputs::rsp),
                        field("touch", &Outputs::touch), field("walk", &Outputs::walk)};
    }
  };

  enum class Verdict : std::uint8_t { kTranslated, kFault, kWalk };

  struct Lookup {
    Verdict verdict;
    bool hit;
    TlbSlot slot;
  };

  Tlb(const TlbConfig& config, const Geometry& geometry)
      : config_(config), geometry_(geometry), array_(config, geometry) {}

  // The rules, as plain calls that take no time. The fast engine uses these directly.

  Lookup look_up(VirtualAddress vaddr, Access access, const Context& context) {
    if (!geometry_.is_canonical(vaddr)) return {Verdict::kFault, false, TlbArray::kNoSlot};
    const TlbSlot slot = array_.find(geometry_.page_of(vaddr), context.asid);
    if (slot == TlbArray::kNoSlot) return {Verdict::kWalk, false, slot};
    array_.note_hit(slot);
    const Pte leaf = array_.entry(slot).pte;
    if (!pte::permits(leaf, access, context)) return {Verdict::kFault, true, slot};
    // The first store to a page goes to the walker, or memory would never learn of M.
    const bool marked = pte::has_all(leaf, pte::usage_bits(access));
    return {marked ? Verdict::kTranslated : Verdict::kWalk, true, slot};
  }

  TlbSlot refill(VirtualAddress vaddr, Asid asid, const Refill& refill) {
    return array_.fill(geometry_.page_of(vaddr), asid, refill.pte, refill.level);
  }

  Frame frame_at(TlbSlot slot, VirtualAddress vaddr) const {
    const TlbEntry& entry = array_.entry(slot);
    const std::uint64_t within = geometry_.superpage_mask(entry.level);
    return Frame{pte::ppn(entry.pte) | (raw(geometry_.page_of(vaddr)) & within)};
  }

  // Stands in for look_up when the caller already knows that this slot translates the access.
  void hit_again(TlbSlot slot) { array_.note_hit(slot); }
  void fence(const Fence& fence) { array_.fence(fence); }
  Cycles latency() const { return config_.latency; }
  const TlbArray& array() const { return array_; }

  // The same rules, one clock edge at a time.

  void reset() { *this = Tlb(config_, geometry_); }
  void clock(const Inputs& in);
  const Outputs& outputs() const { return out_; }
  TlbState state() const { return state_; }
  // How many of the coming edges can be skipped, unless an input becomes valid.
  Cycles quiet_edges() const {
    return out_.rsp.valid || out_.walk.valid || lookup_edges_left_ > 0 ? 0 : kForever;
  }

 private:
  void finish_lookup(const Inputs& in);
  void finish_walk(const Inputs& in);
  void request_walk();
  void respond(TlbSlot slot);
  void respond_with_fault();

  TlbConfig config_;
  Geometry geometry_;
  TlbArray array_;

  TlbState state_ = TlbState::kIdle;
  TranslateRequest request_;
  std::uint32_t lookup_edges_left_ = 0;  // the entries are compared on the last of them
  bool first_lookup_hit_ = false;
  bool walk_is_stale_ = false;  // a fence came during the walk, so it must be made again
  Outputs out_;
};

}  // namespace pagewave
