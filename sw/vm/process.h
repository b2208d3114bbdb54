#pragma once

#include <optional>

#include "hw/arch/types.h"

namespace pagewave {

struct PagingCounts {
  std::uint64_t page_faults = 0;
  std::uint64_t compulsory_faults = 0;
  std::uint64_t soft_faults = 0;
  std::uint64_t evictions = 0;
  std::uint64_t tied_evictions = 0;
  std::uint64_t writebacks = 0;
};

struct Process {
  ProcessId id{};
  PhysicalAddress root{};
  std::optional<Asid> asid;  // without one it has nothing in the TLB
  VirtualTime own_time = 0;
  PagingCounts counts;
};

}  // namespace pagewave
