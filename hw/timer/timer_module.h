#pragma once

#include "hw/signals/clocked_module.h"
#include "hw/timer/timer.h"

namespace pagewave {

class TimerModule final : public ClockedModule {
 public:
  Input<std::uint32_t> tick_period_i{"tick_period_i"};
  Input<Elapse> elapse_i{"elapse_i"};
  Output<bool> tick_due_o{"tick_due_o"};
  Input<bool> tick_take_i{"tick_take_i"};

  explicit TimerModule(const sc_core::sc_module_name& name) : ClockedModule(name) {}

  const Timer& block() const { return timer_; }

 private:
  Cycles on_edge() override {
    timer_.clock({tick_period_i.read(), elapse_i.read(), tick_take_i.read()});
    tick_due_o.write(timer_.outputs().tick_due);
    return kForever;
  }

  void on_reset() override {
    timer_.reset();
    tick_due_o.write(timer_.outputs().tick_due);
  }

  void list_wake_inputs() override {
    wake_on(elapse_i);
    wake_on(tick_take_i);
  }

  Timer timer_;
};

}  // namespace pagewave
