#include <utility>

#include "tb/verify/stimulus.h"

namespace pagewave {

// Mostly sound, so that walks get deep, and now and then with one bit wrong.
std::uint64_t StimulusBase::any_entry(unsigned level) {
  const Geometry& geometry = config().geometry;
  std::uint64_t ppn = below(bit(geometry.ppn_bits()));
  std::uint64_t flags = pte::kValid | maybe(15, pte::kGlobal) | maybe(20, pte::kSoftware1);
  if (percent(level == 0 ? 95 : 20)) {
    ppn &= ~geometry.superpage_mask(level);
    flags |= maybe(85, pte::kRead | maybe(80, pte::kWrite)) | maybe(80, pte::kExecute) |
             maybe(80, pte::kUser) | maybe(50, pte::kReferenced) | maybe(50, pte::kModified);
  }
  const std::uint64_t word_bits = geometry.word_bits();
  return raw(pte::make(ppn, flags)) ^ maybe(12, bit(below(percent(50) ? 8 : word_bits)));
}

Walker::Inputs WalkerStimulus::next(const Walker& model) {
  const Walker::Outputs& out = model.outputs();
  if (out.walk_ready) context_ = any_context();
  if (!offered_.valid && percent(out.walk_ready ? 70 : 5)) {
    offered_ = {true, any_address(), static_cast<Access>(below(3))};
  }
  Walker::Inputs in{offered_, context_, percent(70), {false, any_word()}, percent(2)};
  if (out.walk_ready) access_ = std::exchange(offered_, {}).access;
  const bool answers = !takes_burst_cycle() && percent(60);
  if (model.state() == WalkerState::kAwaitRead && answers) {
    in.pte_rsp = {true, any_entry(model.walk().level())};
  }
  if (model.state() == WalkerState::kAwaitMark && answers) {
    in.pte_rsp = {true,
                  raw(model.walk().entry()) ^ maybe(30, bit(below(config().geometry.word_bits())))};
  }
  note_cases(model, in);
  return in;
}

void WalkerStimulus::note_cases(const Walker& model, const Walker::Inputs& in) {
  const Walker::Outputs& out = model.outputs();
  const unsigned level = model.walk().level();
  const Pte entry{in.pte_rsp.data};
  const bool reads = in.pte_rsp.valid && model.state() == WalkerState::kAwaitRead;
  const bool marks = in.pte_rsp.valid && model.state() == WalkerState::kAwaitMark;
  const bool sound = reads && pte::is_well_formed(entry);
  const bool leaf = sound && pte::is_leaf(entry);
  const bool permitted = leaf && pte::permits(entry, access_, in.ctx);
  const bool unmarked = permitted && !pte::has_all(entry, pte::usage_bits(access_));

  note("base page", out.refill.valid && !out.refill.fault && out.refill.level == 0);
  if (config().geometry.levels() > 1) {
    note("superpage", out.refill.level > 0);
    note("misaligned superpage",
         permitted && (pte::ppn(entry) & config().geometry.superpage_mask(level)) != 0);
  }
  note("invalid entry", reads && !pte::has_all(entry, pte::kValid));
  note("reserved encoding", reads && pte::has_all(entry, pte::kValid) && !sound);
  note("pointer at the last level", sound && !leaf && level == 0);
  note("global pointer", sound && !leaf && pte::has_all(entry, pte::kGlobal));
  note("permission refused", leaf && !permitted);
  note("R set", marks && access_ != Access::kStore);
  note("M set", marks && access_ == Access::kStore);
  note("R or M left to the OS", unmarked && !in.ctx.hardware_rm);
  note("entry changed before it was marked", marks && entry != model.walk().entry());
  note("fence during a walk", in.fence_valid && !out.walk_ready);
  note("memory not ready", out.pte_req.valid && !in.pte_req_ready);
  note("request held while busy", in.walk.valid && !out.walk_ready);
}

}  // namespace pagewave
