// The MMU for a real core, as the hart sees it. Each call returns in the cycle after its last.
#pragma once

#include "hw/core/core_pins.h"

namespace pagewave {

class HartPort {
 public:
  virtual ~HartPort() = default;

  // Each is for one aligned word of 8 bytes.
  virtual CoreResponse fetch(VirtualAddress address) = 0;
  virtual CoreResponse access(const DataRequest& request) = 0;

  virtual void fence(const Fence& fence) = 0;
  // A cycle with no request.
  virtual void pass_cycle() = 0;
  // It takes no time.
  virtual void set_csrs(const Csrs& csrs) = 0;
};

}  // namespace pagewave
