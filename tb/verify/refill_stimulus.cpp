#include "tb/verify/refill_stimulus.h"

namespace pagewave {

SoftwareRefill::Inputs RefillStimulus::next(const SoftwareRefill& model) {
  const TlbWrite entry{Pte{any_word()}, static_cast<std::uint8_t>(below(8))};
  if (takes_burst_cycle()) return {false, false, {entry, false}, false};
  const SoftwareRefill::Inputs in{percent(30), percent(20), {entry, percent(20)}, percent(5)};
  const Refill& refill = model.outputs().refill;
  note("miss that traps", refill.valid && refill.fault);
  note("entry taken", refill.valid && !refill.fault);
  note("entry written with a response", in.entry.valid && in.rsp_valid);
  note("entry written with a fence", in.entry.valid && in.fence_valid);
  return in;
}

}  // namespace pagewave
