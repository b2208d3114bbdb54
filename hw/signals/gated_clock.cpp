#include "hw/signals/gated_clock.h"

#include <sysc/kernel/sc_dynamic_processes.h>
#include <algorithm>

#include "hw/arch/bits.h"

namespace pagewave {

void GatedClock::before_end_of_elaboration() {
  sc_core::sc_spawn_options options;
  options.spawn_method();
  options.dont_initialize();
  options.set_sensitivity(&edge_);
  sc_core::sc_spawn([this] { step_open_modules(); }, sc_core::sc_gen_unique_name("gated_edge"),
                    &options);
}

void GatedClock::step_open_modules() {
  for (GateSet rest = open_; rest != 0; rest &= rest - 1)
    gates_[lowest_set_bit(rest)].module->step();
}

void GatedClock::run_own_delta_cycle() {
  ChangedWires::open = &changed_wires_;
  try {
    step_open_modules();
  } catch (...) {
    ChangedWires::open = nullptr;
    throw;
  }
  ChangedWires::open = nullptr;
  changed_wires_.update_all();
}

void GatedClock::attach(ClockedModule& module) {
  for (const bool* valid : module.wake_inputs_)
    wake_inputs_.push_back({valid, 1U << gates_.size()});
  gates_.push_back({&module, 0, 0});
}

void GatedClock::reset_edge() {
  sc_core::sc_start(sc_core::SC_ZERO_TIME);  // elaborates, which fills gates_
  deliver((1U << gates_.size()) - 1);
  now_ = 0;
}

[[gnu::flatten]] bool GatedClock::advance(Cycles limit) {
  GateSet open = due_now_;
#pragma GCC unroll 4
  for (const WakeInput& input : wake_inputs_)
    open |= static_cast<GateSet>(*input.valid) * input.gate;

  if (open == 0) {
    Cycles first_due = kForever;
    for (GateSet rest = due_later_; rest != 0; rest &= rest - 1) {
      first_due = std::min(first_due, gates_[lowest_set_bit(rest)].due);
    }
    if (first_due == kForever && limit == kForever) return false;
    if (first_due - now_ >= limit) {
      now_ += limit;
      return true;
    }
    now_ = first_due;
  }
  for (GateSet rest = due_later_; rest != 0; rest &= rest - 1) {
    const unsigned index = lowest_set_bit(rest);
    const Gate& gate = gates_[index];
    if (gate.due == now_) open |= 1U << index;
    if ((open >> index & 1) != 0) gate.module->on_skipped(now_ - gate.next_unseen);
  }
  deliver(open);
  return true;
}

void GatedClock::deliver(GateSet open) {
  open_ = open;
  if (has_taken_over_) {
    run_own_delta_cycle();
  } else {
    edge_.notify();
    sc_core::sc_start(sc_core::SC_ZERO_TIME);
  }
  ++now_;
  due_now_ = 0;
  due_later_ &= ~open;
  for (GateSet rest = open; rest != 0; rest &= rest - 1) {
    const unsigned index = lowest_set_bit(rest);
    Gate& gate = gates_[index];
    const Cycles quiet = gate.module->quiet_edges_;
    if (quiet == 0) {
      due_now_ |= 1U << index;
    } else if (quiet != kForever) {
      due_later_ |= 1U << index;
      gate.next_unseen = now_;
      gate.due = now_ + quiet;
    }
  }
}

}  // namespace pagewave
