#include "sw/vm/allocation.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

// Rounded down; what is left goes to the first processes, one each.
std::vector<std::uint64_t> divide(std::uint64_t frames, std::vector<std::uint64_t> weights) {
  const std::uint64_t total = std::accumulate(weights.begin(), weights.end(), std::uint64_t{0});
  std::uint64_t left = frames;
  for (std::uint64_t& share : weights) {
    share = frames * share / total;
    left -= share;
  }
  for (std::size_t index = 0; index < left; ++index) ++weights[index];
  return weights;
}

std::vector<std::uint64_t> fixed_shares(const OsConfig& config,
                                        const std::vector<std::uint64_t>& sizes) {
  const std::uint64_t frames = config.frames_for_processes();
  if (frames < sizes.size()) {
    throw InputError(
        fmt::format("--scope local: {} frames cannot give each of {} processes one. "
                    "Use more --frames, or --scope global.",
                    frames, sizes.size()));
  }
  std::vector<std::uint64_t> weights = config.shares.proportional ? sizes : config.shares.weights;
  if (weights.empty()) weights.assign(sizes.size(), 1);
  if (weights.size() != sizes.size()) {
    throw InputError(
        fmt::format("--shares has {} parts, and there are {} processes. Give one for each.",
                    weights.size(), sizes.size()));
  }
  std::vector<std::uint64_t> shares = divide(frames, weights);
  for (std::uint64_t& share : shares) {
    if (share > 0) continue;
    if (!config.shares.proportional) {
      throw InputError("--shares leaves a process no frame. Even them out, or use more --frames.");
    }
    --*std::max_element(shares.begin(), shares.end());
    share = 1;
  }
  return shares;
}

}  // namespace

void allocate_frames(const OsConfig& config, const std::vector<std::uint64_t>& sizes,
                     Processes& processes) {
  if (config.scope == Scope::kGlobal) return;
  const std::vector<std::uint64_t> quotas = config.allocation == Allocation::kFixed
                                                ? fixed_shares(config, sizes)
                                                : std::vector<std::uint64_t>(sizes.size(), 1);
  for (Process& process : processes) process.quota = quotas[raw(process.id)];
}

void reallocate_on_fault(const OsConfig& config, Process& process) {
  reallocate_by_working_set(config, process);
  if (config.allocation != Allocation::kFaultFrequency) return;
  const VirtualTime interval =
      process.own_time - std::exchange(process.last_fault, process.own_time);
  const std::size_t held = process.frames.size();
  if (interval < config.pff_grow || held == 0) {
    process.quota = held + 1;
  } else {
    process.quota = interval > config.pff_shrink && held > 1 ? held - 1 : held;
  }
}

void reallocate_by_working_set(const OsConfig& config, Process& process) {
  if (config.allocation == Allocation::kWorkingSet) {
    process.quota = std::max<std::size_t>(1, process.working_set.size());
  }
}

}  // namespace pagewave
