// Tells a page's re-use from the access that loaded it, which restarts and sets R too. As in
// NetBSD's CLOCK-Pro, a new page waits in a short queue, and its R is cleared as it leaves.
#pragma once

#include "sw/policy/frame_lists.h"

namespace pagewave {

class ReuseFilter {
 public:
  static Key key() {
    return number_key("window", "1", 0, 4096,
                      "a new page's R is cleared after this many more loads; 0 is never");
  }

  explicit ReuseFilter(const PolicyContext& context)
      : machine_(context.machine),
        pages_(context.pages),
        waiting_(context.frames),
        window_(context.keys.number("window")) {}

  void on_miss() { has_missed_ = true; }

  void on_load(Frame frame) {
    // No access loaded the pages of a given start, so their R stands.
    if (window_ == 0 || !has_missed_) return;
    if (waiting_.length(kQueue) == window_) {
      const ActivityScope scope(machine_, Activity::kOsVictim);
      pages_.clear_referenced(waiting_.front(kQueue));
      waiting_.erase(waiting_.front(kQueue));
    }
    waiting_.to_back(kQueue, frame);
  }

  void on_release(Frame frame) { waiting_.erase(frame); }

  // Whether the page was used since it left the queue, or since this was last asked.
  bool take_reuse(Frame frame) {
    return waiting_.list_of(frame) != kQueue && pages_.clear_referenced(frame).referenced;
  }

 private:
  static constexpr std::size_t kQueue = 0;

  Machine& machine_;
  ResidentPages& pages_;
  FrameLists<1> waiting_;
  std::size_t window_;
  bool has_missed_ = false;
};

}  // namespace pagewave
