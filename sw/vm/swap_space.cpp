#include "sw/vm/swap_space.h"

#include <algorithm>

#include "sw/vm/limits.h"

namespace pagewave {

std::optional<SwapSlot> SwapSpace::take(Process& process, std::size_t count) {
  if (limit_ == 0) require_few_pages(used_ + count);
  const std::size_t capacity = limit_ == 0 ? kMostPages : limit_;
  if (used_ + count > capacity) return std::nullopt;

  // A cluster can be done without, so it is not worth a search of all swap.
  constexpr std::size_t kLongestSearchForRun = 1024;
  const std::size_t steps =
      count == 1 ? capacity : std::min(capacity, kLongestSearchForRun) + count;
  std::size_t run = 0;
  for (std::size_t step = 0; step < steps && run < count; ++step, ++next_) {
    if (next_ == capacity) next_ = run = 0;
    run = is_free(next_) ? run + 1 : 0;
  }
  if (run < count) return std::nullopt;

  owners_.resize(std::max(owners_.size(), next_));
  std::fill_n(&owners_[next_ - count], count, process.id);
  used_ += count;
  process.swap_slots += count;
  return SwapSlot{static_cast<std::uint32_t>(next_ - count)};
}

void SwapSpace::release(Process& process, SwapSlot slot) {
  owners_[raw(slot)].reset();
  --used_;
  --process.swap_slots;
}

void SwapSpace::release_all(Process& process) {
  for (std::uint32_t slot = 0; process.swap_slots > 0; ++slot) {
    if (owners_[slot] == process.id) release(process, SwapSlot{slot});
  }
}

}  // namespace pagewave
