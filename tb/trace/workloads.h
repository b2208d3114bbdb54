// --workload: generated traces. They use integer and correctly rounded arithmetic only, so a seed
// gives the same references on every platform.
#pragma once

#include <functional>

#include "hw/arch/random.h"
#include "sw/text/keys.h"
#include "tb/trace/trace.h"

namespace pagewave {

struct Generator {
  std::uint64_t references;
  // The address of each reference in turn.
  std::function<std::uint64_t(std::uint64_t index, Random& random)> address;
};

struct WorkloadInfo {
  std::string_view name;
  std::string_view summary;
  std::vector<Key> keys;
  Generator (*make)(const KeyValues& keys, std::uint64_t page_bytes);
};

const std::vector<WorkloadInfo>& all_workloads();

std::unique_ptr<Trace> generate_workload(std::string_view text, const TraceOptions& options);

}  // namespace pagewave
