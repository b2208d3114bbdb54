#include <algorithm>

#include "tb/verify/stimulus.h"

namespace pagewave {

TlbStimulus::TlbStimulus(const MmuConfig& config, Random& random, Coverage& coverage)
    : StimulusBase(config, random, coverage), pool_{any_address()}, calm_(percent(30)) {
  // Each differs from an earlier one in one bit, which tries every bit of the comparators.
  const Geometry& geometry = config.geometry;
  const unsigned page_bits = geometry.page_bits();
  while (pool_.size() < std::min<std::uint64_t>(config.tlb.entries() + 4, bit(page_bits))) {
    const std::uint64_t flip = bit(below(percent(50) ? std::min(3U, page_bits) : page_bits));
    const VirtualAddress address =
        geometry.address_of(Page{raw(geometry.page_of(familiar_address())) ^ flip});
    if (std::find(pool_.begin(), pool_.end(), address) == pool_.end()) pool_.push_back(address);
  }
}

VirtualAddress TlbStimulus::familiar_address() {
  const std::uint64_t address =
      raw(pool_[below(pool_.size())]) ^ below(config().geometry.page_bytes());
  return VirtualAddress{address ^ maybe(3, bit(63 - below(2) * below(16)))};
}

// What a walker could answer: a leaf that permits the access, aligned and marked.
Refill TlbStimulus::any_refill() {
  const Geometry& geometry = config().geometry;
  const auto level =
      static_cast<std::uint8_t>(maybe(calm_ ? 0 : 10, below(geometry.leaf_levels())));
  const std::uint64_t flags = pte::kValid | maybe(85, pte::kRead) | maybe(75, pte::kWrite) |
                              maybe(75, pte::kExecute) | maybe(85, pte::kUser) |
                              maybe(12, pte::kGlobal) | maybe(40, pte::kModified) |
                              pte::usage_bits(walking_.access);
  const Pte leaf =
      pte::make(below(bit(geometry.ppn_bits())) & ~geometry.superpage_mask(level), flags);
  const bool usable = pte::is_well_formed(leaf) && pte::permits(leaf, walking_.access, context_);
  return usable ? Refill{true, false, leaf, level} : Refill{true, true, {}, 0};
}

FenceRequest TlbStimulus::any_fence(bool bursts) {
  const std::uint64_t mean_spell = std::uint64_t{100} * config().tlb.entries();
  if (bursts ? !calm_ : below(mean_spell) == 0) {
    calm_ = !calm_;
    return {{}, calm_};  // a calm begins with the superpages gone
  }
  // Many are aimed at the page in hand, so that one meets its lookup or its refill.
  if (offered_.valid) last_offered_ = offered_.vaddr;
  if (percent(50)) return {{true, last_offered_, percent(20), context_.asid}, !calm_ && percent(4)};
  return {{percent(85), familiar_address(), percent(50), any_context().asid}, !calm_ && percent(4)};
}

Tlb::Inputs TlbStimulus::next(const Tlb& model) {
  const Tlb::Outputs& out = model.outputs();
  const bool bursts = takes_burst_cycle();
  if (bursts && !offered_.valid) offered_ = {true, pool_.front(), Access::kLoad};
  if (out.req_ready && !offered_.valid && percent(15)) context_ = any_context();
  if (!offered_.valid && percent(out.req_ready ? 70 : 10)) {
    offered_ = {true, familiar_address(), static_cast<Access>(below(3))};
  }
  Tlb::Inputs in{offered_, context_, {}, percent(70), {}};
  if (!in.req.valid) in.req.vaddr = any_address();
  if (out.walk.valid) walking_ = out.walk;
  if (model.state() == TlbState::kAwaitRefill && percent(60)) in.refill = any_refill();
  in.fence = any_fence(bursts);
  if (out.req_ready) offered_ = {};
  if (!bursts) note_cases(model, in);
  return in;
}

void TlbStimulus::note_cases(const Tlb& model, const Tlb::Inputs& in) {
  const Tlb::Outputs& out = model.outputs();
  const Geometry& geometry = config().geometry;
  const bool looks_up = in.req.valid && out.req_ready;
  const bool canonical = geometry.is_canonical(in.req.vaddr);
  const TlbSlot slot = model.array().find(geometry.page_of(in.req.vaddr), in.ctx.asid);
  const bool hits = looks_up && canonical && !in.fence.valid && slot != TlbArray::kNoSlot;
  const TlbEntry entry = hits ? model.array().entry(slot) : TlbEntry{};
  const bool permitted = pte::permits(entry.pte, in.req.access, in.ctx);
  const auto& entries = model.array().entries();
  const bool is_full =
      std::all_of(entries.begin(), entries.end(), [](auto& held) { return held.valid; });

  if (!config().tlb.is_absent) {
    note("hit", hits && permitted);
    note("hit that the permissions refuse", hits && !permitted);
    if (geometry.leaf_levels() > 1) note("hit on a superpage", hits && entry.level > 0);
    note("hit on another ASID's global entry", hits && entry.asid != in.ctx.asid);
    note("store that hits with M clear",
         hits && permitted && !pte::has_all(entry.pte, pte::usage_bits(in.req.access)));
    note("refill of a full TLB", in.refill.valid && !in.refill.fault && is_full);
  }
  note("miss", looks_up && canonical && slot == TlbArray::kNoSlot);
  note("address that is not canonical", looks_up && !canonical);
  note("request held while busy", in.req.valid && !out.req_ready);
  note("walker not ready", out.walk.valid && !in.walk_ready);
  note("walk that faults", in.refill.fault);
  note("fence of everything", in.fence.valid && !in.fence.by_vaddr && !in.fence.by_asid);
  note("fence by address", in.fence.valid && in.fence.by_vaddr && !in.fence.by_asid);
  note("fence by ASID", in.fence.valid && !in.fence.by_vaddr && in.fence.by_asid);
  note("fence by address and ASID", in.fence.valid && in.fence.by_vaddr && in.fence.by_asid);
  note("fence with a lookup", in.fence.valid && looks_up);
  note("fence during a walk", in.fence.valid && model.state() == TlbState::kAwaitRefill);
  note("fence with a refill", in.fence.valid && in.refill.valid);
}

// In the place of the first level, which asks only for canonical addresses.
L2Tlb::Inputs TlbStimulus::next(const L2Tlb& model) {
  const L2Tlb::Outputs& out = model.outputs();
  const Geometry& geometry = config().geometry;
  const bool bursts = takes_burst_cycle();
  if (out.miss_ready && !offered_.valid && percent(15)) context_ = any_context();
  if (!offered_.valid && percent(out.miss_ready ? 30 : 3)) {
    const Page page = geometry.page_of(bursts ? pool_.front() : familiar_address());
    offered_ = {true, geometry.address_of(page), static_cast<Access>(below(3))};
  }
  L2Tlb::Inputs in{offered_, context_, any_fence(bursts), percent(70), {}, {}};
  if (!in.miss.valid) in.miss.vaddr = any_address();
  if (out.miss_ready) offered_ = {};
  if (out.walk.valid) walking_ = out.walk;
  if (model.state() == L2TlbState::kAwaitRefill && percent(60)) in.refill = any_refill();
  in.rsp = {out.miss_ready && percent(80), false, percent(20), {}};
  if (!bursts) note_cases(model, in);
  return in;
}

void TlbStimulus::note_cases(const L2Tlb& model, const L2Tlb::Inputs& in) {
  const L2Tlb::Outputs& out = model.outputs();
  note("hit", out.answer.valid && out.hit);
  note("hit that goes on to the walker", out.walk.valid && out.hit);
  note("miss", out.walk.valid && !out.hit);
  note("entry replaced", model.array().last_victim().valid);
  note("request held while busy", in.miss.valid && !out.miss_ready);
  note("walker not ready", out.walk.valid && !in.walk_ready);
  note("walk that faults", in.refill.fault);
  note("fence during a walk", in.fence.valid && model.state() == L2TlbState::kAwaitRefill);
  note("fence with the first level's response", in.fence.valid && in.rsp.valid);
}

}  // namespace pagewave
