// The timer counts virtual time, not cycles, so that no latency can move a tick.
#pragma once

#include "hw/signals/channels.h"

namespace pagewave {

class Timer {
 public:
  struct Inputs {
    std::uint32_t tick_period = 0;  // 0 turns the timer off; steady after reset
    Elapse elapse;
    bool tick_take = false;  // the CPU takes a tick in this cycle

    static constexpr auto fields() {
      return std::tuple{field("tick_period", &Inputs::tick_period),
                        field("elapse", &Inputs::elapse), field("tick_take", &Inputs::tick_take)};
    }
  };

  struct Outputs {
    bool tick_due = false;

    static constexpr auto fields() { return std::tuple{field("tick_due", &Outputs::tick_due)}; }
  };

  void reset() { *this = Timer(); }

  void clock(const Inputs& in) {
    // Taking a tick removes one period only, so ticks inside a long gap never merge.
    if (in.tick_take && out_.tick_due) elapsed_ -= in.tick_period;
    if (in.elapse.valid) elapsed_ += in.elapse.amount;
    out_.tick_due = in.tick_period != 0 && elapsed_ >= in.tick_period;
  }

  const Outputs& outputs() const { return out_; }
  VirtualTime elapsed() const { return elapsed_; }

 private:
  VirtualTime elapsed_ = 0;  // since the last tick that was taken
  Outputs out_;
};

}  // namespace pagewave
