// A few queues of frames. A frame is in at most one of them.
#pragma once

#include "hw/arch/frame_queue.h"
#include "hw/arch/frame_set.h"

namespace pagewave {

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

}  // namespace pagewave
