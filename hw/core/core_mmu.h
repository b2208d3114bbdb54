// The MMU for a real core: the twin of rtl/pagewave_mmu.sv. docs/core.md has its timing.
#pragma once

#include "hw/core/core_ports.h"
#include "hw/core/memory_arbiter.h"
#include "hw/core/register_block.h"
#include "hw/mmu/mmu.h"

namespace pagewave {

class CoreMmu {
 public:
  // No field may have more bits than its pin.
  using Inputs = CoreInputs;
  using Outputs = CoreOutputs;

  explicit CoreMmu(const CoreMmuConfig& config);

  void reset() { *this = CoreMmu(CoreMmuConfig(config_)); }
  void clock(const Inputs& in);
  const Outputs& outputs() const { return out_; }

  const Mmu& mmu() const { return mmu_; }
  const MemoryArbiter& arbiter() const { return arbiter_; }

 private:
  friend class HitShortcut;

  CoreMmuConfig config_;
  CorePorts ports_;
  Mmu mmu_;
  MemoryArbiter arbiter_;
  RegisterBlock registers_;
  Outputs out_;
};

}  // namespace pagewave
