// The pages that a process has used lately, resident or not, as far as faults and R bits show.
#pragma once

#include <map>

#include "hw/arch/types.h"

namespace pagewave {

// Times are the process's own.
class WorkingSet {
 public:
  void note_use(Page page, VirtualTime time) { last_use_[page] = time; }

  bool is_sample_due(VirtualTime now, VirtualTime window) const {
    return now - sampled_at_ >= (window + 1) / 2;
  }
  void finish_sample(VirtualTime now, VirtualTime window) {
    sampled_at_ = now;
    for (auto use = last_use_.begin(); use != last_use_.end();) {
      use = now - use->second >= window ? last_use_.erase(use) : std::next(use);
    }
  }

  std::size_t size() const { return last_use_.size(); }
  const std::map<Page, VirtualTime>& last_uses() const { return last_use_; }

 private:
  std::map<Page, VirtualTime> last_use_;
  VirtualTime sampled_at_ = 0;
};

}  // namespace pagewave
