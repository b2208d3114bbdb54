#include "hw/signals/gated_clock.h"

#include <algorithm>

#include "hw/arch/bits.h"

namespace pagewave {

GatedClock::GatedClock(const char* name) : Wire<bool>(name) {
  sc_core::sc_set_time_resolution(1, sc_core::SC_NS);
}

void GatedClock::reset_edge() {
  sc_core::sc_start(sc_core::sc_time::from_value(1));  // elaborates, which fills gates_
  deliver((1U << gates_.size()) - 1);
  now_ = kernel_now_ = 0;
}

bool GatedClock::advance(Cycles limit) {
  unsigned open = 0;
  Cycles first_due = kForever;
  for (std::size_t index = 0; index < gates_.size(); ++index) {
    const Gate& gate = gates_[index];
    bool has_work = gate.due <= now_;
    for (const bool* valid : gate.module->wake_inputs_) has_work |= *valid;
    open |= static_cast<unsigned>(has_work) << index;
    first_due = std::min(first_due, gate.due);
  }
  if (open == 0) {
    if (first_due == kForever && limit == kForever) return false;
    if (first_due - now_ >= limit) {
      now_ += limit;
      return true;
    }
    now_ = first_due;
    for (std::size_t index = 0; index < gates_.size(); ++index) {
      open |= static_cast<unsigned>(gates_[index].due == now_) << index;
    }
  }
  deliver(open);
  return true;
}

void GatedClock::deliver(unsigned open_gates) {
  const Cycles lag = now_ - kernel_now_;
  const auto delay = sc_core::sc_time::from_value(lag);
  for (unsigned rest = open_gates; rest != 0; rest &= rest - 1) {
    const Gate& gate = gates_[lowest_set_bit(rest)];
    if (gate.due != kForever && now_ > gate.next_unseen) {
      gate.module->on_skipped(now_ - gate.next_unseen);
    }
    gate.module->gated_edge_.notify(delay);
  }
  sc_core::sc_start(sc_core::sc_time::from_value(lag + 1));
  kernel_now_ = ++now_;
  for (unsigned rest = open_gates; rest != 0; rest &= rest - 1) {
    Gate& gate = gates_[lowest_set_bit(rest)];
    const Cycles quiet = gate.module->quiet_edges_;
    gate.next_unseen = now_;
    gate.due = quiet == kForever ? kForever : now_ + quiet;
  }
}

}  // namespace pagewave
