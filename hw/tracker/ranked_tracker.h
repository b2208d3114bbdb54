// A tracker whose search the host answers in O(log frames). The hardware still reads every score,
// and is charged for it: nothing here changes a result.
#pragma once

#include "hw/tracker/changed_frames.h"
#include "hw/tracker/tracker.h"

namespace pagewave {

class RankedTracker : public Tracker {
 public:
  // All scores must start equal.
  explicit RankedTracker(const TrackerConfig& config);

 protected:
  // Call it when a frame's score changes. A change to all frames at once needs no call, as long as
  // none passes another: scores may only draw level, as they do in a shift.
  void rescore(Frame frame) { changed_.add(frame); }

  Outcome search() const override;

 private:
  static constexpr std::uint32_t kNobody = ~std::uint32_t{0};

  void on_candidacy(Frame frame) override { rescore(frame); }
  void replay_matches_of(Frame frame) const;
  std::uint64_t key_of(std::uint32_t frame) const { return score(Frame{frame}) ^ flip_; }

  std::uint64_t flip_;  // makes the best score the least key
  mutable ChangedFrames changed_;
  // A tournament. Node 1 is the root, the second half are the frames, and each node names a
  // candidate with the best score below it.
  mutable std::vector<std::uint32_t> winners_;
};

// A register for each frame. The hardware shifts them all at once. The host only counts the shifts,
// and makes up for them when a value is next needed.
class ShiftRegisters : public RankedTracker {
 public:
  explicit ShiftRegisters(const TrackerConfig& config)
      : RankedTracker(config), kept_(config.frames), set_since_shift_(config.frames) {}

  std::uint64_t value(Frame frame) const final {
    const std::uint64_t shifts = shifts_ - kept_[frame].shifts;
    return shifts < 64 ? kept_[frame].value >> shifts : 0;
  }

 protected:
  void set(Frame frame, std::uint64_t to) {
    if (to == value(frame)) return;
    kept_[frame] = {to, shifts_};
    rescore(frame);
    // Without use_r, the top bit is no part of a score until it is shifted.
    if (!spec().use_r) set_since_shift_.add(frame);
  }

  void shift_all_right() {
    ++shifts_;
    set_since_shift_.drain([this](Frame frame) { rescore(frame); });
  }

 private:
  struct Kept {
    std::uint64_t value = 0;
    std::uint64_t shifts = 0;  // at which it was that
  };

  std::uint64_t shifts_ = 0;
  PerFrame<Kept> kept_;
  ChangedFrames set_since_shift_;
};

}  // namespace pagewave
