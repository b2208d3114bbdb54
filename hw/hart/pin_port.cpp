#include "hw/hart/pin_port.h"

namespace pagewave {

void PinPort::pass_cycle() {
  look(pins_, seen_);
  if (listener_ != nullptr) listener_->on_cycle();
  edge(pins_);
  ++clock_.now;
}

// A request is held up to and including the cycle of its answer.
CoreResponse PinPort::await_response() {
  const Cycles asked_at = clock_.now;
  do {
    const Cycles cycle = clock_.now;
    pass_cycle();
    if (seen_.fence_ready) held_off_ = cycle - asked_at;
  } while (!seen_.fetch_done && !seen_.data_done);
  pins_.fetch = {};
  pins_.data = {};
  return seen_.rsp;
}

CoreResponse PinPort::fetch(VirtualAddress address) {
  pins_.fetch = {true, false, address};
  return await_response();
}

CoreResponse PinPort::access(const DataRequest& request) {
  pins_.data = request;
  return await_response();
}

void PinPort::fence(const Fence& fence) {
  pins_.fence = {fence, true};
  do {
    pass_cycle();
  } while (!seen_.fence_ready);
  pins_.fence = {};
}

}  // namespace pagewave
