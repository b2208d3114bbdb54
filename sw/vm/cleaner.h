// Writes modified pages ahead of need, so that a later eviction finds them clean.
#pragma once

#include "sw/vm/frame_table.h"

namespace pagewave {

class Cleaner {
 public:
  Cleaner(const OsConfig& config, FrameTable& frames) : config_(config), frames_(frames) {}

  // Moves a hand over --clean frames. For when the disk is idle and no frame is being filled.
  void run() {
    for (std::uint32_t step = 0; step < std::min(config_.clean, config_.frames); ++step) {
      Process* owner = frames_[hand_].owner;
      if (owner != nullptr && owner->frames.contains(hand_) && frames_.clean(hand_)) {
        ++owner->counts.cleaned_pages;
      }
      hand_ = Frame{(raw(hand_) + 1) % config_.frames};
    }
  }

 private:
  const OsConfig& config_;
  FrameTable& frames_;
  Frame hand_{};
};

}  // namespace pagewave
