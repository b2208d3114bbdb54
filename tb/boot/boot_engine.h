// The hart, the MMU for a real core and the port of memory, wired together and given a clock.
#pragma once

#include "hw/hart/hart.h"
#include "hw/hart/pin_port.h"
#include "tb/board/core_board.h"
#include "tb/boot/memory_system.h"

namespace pagewave {

class BootEngine {
 public:
  // Is told of each of the hart's steps, and says whether to take another.
  using GoesOn = std::function<bool(Hart::Event)>;

  virtual ~BootEngine() = default;

  // Use the port only from within this.
  virtual void run(const GoesOn& goes_on) = 0;
  virtual PinPort& port() = 0;
  // Puts a new MMU in place of one that is idle.
  virtual void refit(const CoreMmuConfig& config) = 0;

  // As ProbedCoreBoard's.
  virtual MemoryArbiter::Owner owner() const = 0;
  virtual MmuSample sample() const = 0;
  virtual Insides look_inside() = 0;
  virtual CoreMmu* lone_model() { return nullptr; }
};

struct BootWiring {
  Hart& hart;
  Timebase& clock;
  MemorySystem& memory;
};

// Three modules on an sc_clock. SystemC elaborates once, so a process can make only one of these.
std::unique_ptr<BootEngine> make_systemc_boot_engine(const CoreMmuConfig& config,
                                                     BootWiring wiring);

// With no kernel: a loop gives the edges to the plain class, to the RTL, or in lockstep to both.
std::unique_ptr<BootEngine> make_looped_boot_engine(const CoreMmuConfig& config, BootWiring wiring,
                                                    EngineKind kind, bool lockstep,
                                                    const RtlSources& sources);

}  // namespace pagewave
