#pragma once

#include "tb/bench/bench.h"
#include "tb/engine/fast_engine.h"
#include "tb/engine/pin_engine.h"
#include "tb/trace/stored_trace.h"

namespace pagewave {

inline std::unique_ptr<Engine> make_engine(EngineKind kind, const HardwareConfig& config,
                                           std::vector<CycleWatcher*> watchers) {
  if (kind == EngineKind::kFast) return std::make_unique<FastEngine>(config);
  return make_pin_engine(config, std::move(watchers));
}

}  // namespace pagewave
