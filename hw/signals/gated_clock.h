// A 1 GHz clock that delivers an edge only to the modules that have work, and jumps over cycles
// in which none has. A disk read of 8 million cycles costs the host two edges.
#pragma once

#include <vector>

#include "hw/signals/clocked_module.h"

namespace pagewave {

class GatedClock : public Wire<bool> {
 public:
  // Sets the time resolution to one cycle, so that sc_time holds 2^64 of them.
  explicit GatedClock(const char* name);

  void attach(ClockedModule& module) { gates_.push_back({&module, 0, 0}); }

  // Gives every module one edge and starts counting again from zero.
  void reset_edge();

  Cycles now() const { return now_; }

  // Moves on by at least 1 and at most `limit` cycles, stopping after the first edge that is
  // delivered. Returns false if `limit` is kForever and every module sleeps for good.
  bool advance(Cycles limit);

 private:
  struct Gate {
    ClockedModule* module;
    Cycles next_unseen;  // the first cycle whose edge the module has not accounted for
    Cycles due;          // the cycle whose edge it needs even if no input is valid
  };

  void deliver(unsigned open_gates);

  std::vector<Gate> gates_;
  Cycles now_ = 0;
  Cycles kernel_now_ = 0;  // how far sc_time has been moved; it lags across idle cycles
};

}  // namespace pagewave
