#pragma once

#include "sw/policy/policy.h"

namespace pagewave {

struct Eviction {
  ProcessId process{};
  Page page{};
  Choice choice;
  bool modified = false;
  std::optional<ProcessId> wanted_by;  // the process whose fault needed the frame
};

// Lets the bench show evictions. The OS learns nothing this way.
class EvictionListener {
 public:
  virtual ~EvictionListener() = default;
  virtual void on_eviction(const Eviction& eviction) = 0;
};

}  // namespace pagewave
