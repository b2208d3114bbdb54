// A clock that delivers an edge only to the modules that have work, and jumps over cycles in
// which none has. A disk read of 8 million cycles costs the host two edges.
//
// It counts cycles itself, and sc_time stands still. An edge is one delta cycle: the modules read
// their inputs, and the signals then update.
#pragma once

#include <vector>

#include "hw/signals/bench_clock.h"
#include "hw/signals/clocked_module.h"
#include "hw/signals/wire.h"

namespace pagewave {

class GatedClock : public Wire<bool>, public BenchClock {
 public:
  using Wire<bool>::Wire;

  void attach(ClockedModule& module);
  // Gives the next edge to every module, for a change that comes with no valid.
  void wake_all() { due_now_ = (1U << gates_.size()) - 1; }

  // From now on the clock runs each delta cycle itself, which is quicker than entering the kernel.
  // Every signal must be a Wire, and no process may be waiting for one to change.
  void take_over_from_kernel() { has_taken_over_ = true; }

  Wire<bool>& signal() override { return *this; }
  void reset_edge() override;
  bool advance(Cycles limit) override;

 private:
  using GateSet = unsigned;  // a bit for each gate
  struct Gate {
    ClockedModule* module;
    Cycles next_unseen;  // the first cycle whose edge the module has not accounted for
    Cycles due;          // the cycle whose edge it needs even if no input is valid
  };
  struct WakeInput {
    const bool* valid;
    GateSet gate;
  };

  void before_end_of_elaboration() override;
  void deliver(GateSet open);
  void step_open_modules();
  void run_own_delta_cycle();

  sc_core::sc_event edge_;
  GateSet open_ = 0;
  bool has_taken_over_ = false;
  ChangedWires changed_wires_;
  std::vector<Gate> gates_;
  std::vector<WakeInput> wake_inputs_;

  GateSet due_now_ = 0;
  GateSet due_later_ = 0;
};

}  // namespace pagewave
