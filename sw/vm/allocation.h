// How many frames each process may hold under local scope.
#pragma once

#include "sw/vm/os_config.h"
#include "sw/vm/process.h"

namespace pagewave {

// Sets the first quotas. `sizes` are the pages that each process touches.
void allocate_frames(const OsConfig& config, const std::vector<std::uint64_t>& sizes,
                     Processes& processes);

// Under variable allocation, moves the quota of a process that has faulted.
void reallocate_on_fault(const OsConfig& config, Process& process);
void reallocate_by_working_set(const OsConfig& config, Process& process);

}  // namespace pagewave
