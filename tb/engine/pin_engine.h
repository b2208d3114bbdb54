// Drives the Board's wires cycle by cycle. SystemC elaborates once, so a process can make only
// one of these.
#pragma once

#include "tb/engine/engine.h"
#include "tb/engine/samples.h"

namespace pagewave {

// The watchers must outlive the engine.
std::unique_ptr<Engine> make_pin_engine(const HardwareConfig& config,
                                        std::vector<CycleWatcher*> watchers);

}  // namespace pagewave
