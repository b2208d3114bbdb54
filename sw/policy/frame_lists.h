// The queues in which policies keep their frames.
#pragma once

#include "hw/arch/frame_queue.h"
#include "hw/arch/frame_set.h"
#include "sw/policy/policy.h"

namespace pagewave {

// A few queues. A frame is in at most one of them.
template <std::size_t kLists>
class FrameLists {
 public:
  static constexpr std::size_t kNone = kLists;

  explicit FrameLists(std::size_t frames)
      : queues_(kLists, FrameQueue(frames)), homes_(frames, kNone) {}

  std::size_t length(std::size_t list) const { return lengths_.at(list); }
  // The list must not be empty.
  Frame front(std::size_t list) const { return queues_[list].oldest(); }
  std::size_t list_of(Frame frame) const { return homes_[frame]; }

  // These two take the frame from wherever it was.
  void to_back(std::size_t list, Frame frame) { join(list, frame).make_newest(frame); }
  void to_front(std::size_t list, Frame frame) { join(list, frame).make_oldest(frame); }

  void erase(Frame frame) {
    const std::size_t list = std::exchange(homes_[frame], kNone);
    if (list == kNone) return;
    queues_[list].erase(frame);
    --lengths_.at(list);
  }

 private:
  FrameQueue& join(std::size_t list, Frame frame) {
    erase(frame);
    homes_[frame] = static_cast<std::uint8_t>(list);
    ++lengths_.at(list);
    return queues_[list];
  }

  std::vector<FrameQueue> queues_;
  std::array<std::size_t, kLists> lengths_{};
  PerFrame<std::uint8_t> homes_;
};

// Tells a page's re-use from the access that loaded it, which restarts and sets R too. As in
// NetBSD's CLOCK-Pro, a new page waits in a short queue, and its R is cleared as it leaves.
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
