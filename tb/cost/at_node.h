// A scheme's area, speed and leakage at a process node, beside those of the machine round it.
#pragma once

#include "tb/cost/cost.h"
#include "tb/cost/flow.h"

namespace pagewave {

// The "node" object of docs/cost.md.
Json cost_at_node(const RunConfig& config, const Flow& flow, const CostOptions& options);

// The arrays whose energy and leakage are the tracker's. Flip-flops are priced as one more SRAM.
// A scheme that is only Verilog has no formula for them, and needs those that synthesis `counted`.
std::vector<RamShape> powered_arrays(const MmuConfig& mmu, std::uint64_t counted = 0);

}  // namespace pagewave
