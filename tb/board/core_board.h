// The MMU for a real core on a board of its own, an edge at a time.
#pragma once

#include <memory>

#include "hw/core/core_mmu.h"
#include "tb/engine/engine.h"
#include "tb/engine/samples.h"
#include "tb/rtl/rtl_design.h"

namespace pagewave {

class CoreBoard {
 public:
  virtual ~CoreBoard() = default;
  // Ends a cycle with `in` on the pins, and returns the outputs of the next.
  virtual CoreOutputs step(const CoreInputs& in) = 0;
};

// One that a boot can look into.
class ProbedCoreBoard : public CoreBoard {
 public:
  // Whose request is on the memory port, which its pins do not say.
  virtual MemoryArbiter::Owner owner() const = 0;
  // For waveforms. `in` is what the next step will be given.
  virtual MmuSample sample() const = 0;
  virtual Insides look_inside(const CoreInputs& in) = 0;
  // Null unless the plain class is all that is on the board.
  virtual CoreMmu* lone_model() { return nullptr; }
};

// The board has had its reset. With `lockstep`, the model drives, the RTL must match it in every
// cycle, and a difference is a CheckFailure with a waveform.
std::unique_ptr<ProbedCoreBoard> make_core_board(const CoreMmuConfig& config, EngineKind engine,
                                                 bool lockstep, const RtlSources& sources);

}  // namespace pagewave
