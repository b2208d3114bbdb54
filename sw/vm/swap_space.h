// Hands out swap slots, next fit, so that pages written one after another lie side by side.
#pragma once

#include <optional>
#include <vector>

#include "sw/vm/page_entry.h"
#include "sw/vm/process.h"

namespace pagewave {

class SwapSpace {
 public:
  // 0 is no limit.
  explicit SwapSpace(std::size_t limit) : limit_(limit) {}

  // The first of `count` adjacent slots, if they can be found.
  std::optional<SwapSlot> take(Process& process, std::size_t count = 1);
  void release(Process& process, SwapSlot slot);
  void release_all(Process& process);

 private:
  bool is_free(std::size_t slot) const { return slot >= owners_.size() || !owners_[slot]; }

  std::size_t limit_;
  std::vector<std::optional<ProcessId>> owners_;  // up to the highest slot used so far
  std::size_t used_ = 0;
  std::size_t next_ = 0;
};

}  // namespace pagewave
