// The OS's handler for a TLB miss, where there is no walker.
#pragma once

#include "hw/arch/machine.h"

namespace pagewave {

// Reads the tables, sets R and M as a walker would, and writes the TLB. Returns false, with nothing
// changed, if a walker would have faulted.
bool refill_tlb(Machine& machine, const Geometry& geometry, const Context& context,
                VirtualAddress address, Access access);

}  // namespace pagewave
