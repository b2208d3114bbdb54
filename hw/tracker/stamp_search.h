// Finds the oldest or newest stamp without reading them all. It spares the host time, and changes
// no result.
#pragma once

#include <algorithm>
#include <optional>

#include "hw/tracker/lru_counter.h"
#include "hw/tracker/stamp_order.h"
#include "hw/tracker/tracker.h"

namespace pagewave {

class StampSearch {
 public:
  explicit StampSearch(std::size_t frames) : passed_(frames) {}

  void note_stamp(Frame frame) { note_change(frame); }
  void note_change(Frame frame) {
    if (by_stamp_) by_stamp_->note(frame);
  }

  // LRU's victims come one after another from a sorted copy of the stamps, so that a reference
  // costs nothing. Where that fails, the stamps are kept sorted from then on.
  TrackerReply best(Prefer age, const LruCounter& counter, const PerFrame<std::uint64_t>& stamps,
                    const FrameSet& candidates) {
    if (!by_stamp_ && age == Prefer::kGreatest && !counter.has_wrapped()) {
      std::optional<TrackerReply> found = oldest_in_copy(stamps, candidates);
      // A copy that is mostly used up has paid for the next.
      if (!found && 2 * passed_ >= stamps.size()) {
        copy_stamps(stamps, counter.now());
        found = oldest_in_copy(stamps, candidates);
      }
      if (found) return *found;
    }
    if (!by_stamp_) by_stamp_ = std::make_unique<StampOrder>(stamps.size());
    return by_stamp_->best(age, counter.now(), stamps, candidates);
  }

 private:
  static constexpr std::size_t kLongestWalk = 256;

  struct Copied {
    std::uint64_t stamp;
    Frame frame;
  };

  void copy_stamps(const PerFrame<std::uint64_t>& stamps, std::uint64_t now) {
    copy_.clear();
    for (std::uint64_t frame = 0; frame < stamps.size(); ++frame) {
      // A frame that is stamped later could tie with one that has `now`.
      if (stamps[Frame{frame}] < now) copy_.push_back({stamps[Frame{frame}], Frame{frame}});
    }
    std::sort(copy_.begin(), copy_.end(),
              [](const Copied& left, const Copied& right) { return left.stamp > right.stamp; });
    passed_ = 0;
  }

  // Stamps only grow, so a frame with a new one is younger than all that are left in the copy.
  std::optional<TrackerReply> oldest_in_copy(const PerFrame<std::uint64_t>& stamps,
                                             const FrameSet& candidates) {
    std::optional<TrackerReply> best;
    std::size_t kept = copy_.size();  // those that were looked at, and still hold, begin here
    std::size_t next = copy_.size();
    for (; next > 0 && copy_.size() - kept < kLongestWalk; --next) {
      const Copied copied = copy_[next - 1];
      if (best && copied.stamp != stamps[Frame{best->data}]) break;
      if (copied.stamp != stamps[copied.frame]) continue;
      copy_[--kept] = copied;
      if (!candidates.contains(copied.frame)) continue;
      best = TrackerReply{best ? std::min(best->data, raw(copied.frame)) : raw(copied.frame),
                          best.has_value()};
    }
    if (copy_.size() - kept == kLongestWalk) best.reset();
    passed_ += kept - next;
    copy_.erase(copy_.begin() + static_cast<std::ptrdiff_t>(next),
                copy_.begin() + static_cast<std::ptrdiff_t>(kept));
    return best;
  }

  std::vector<Copied> copy_;  // the oldest is last
  std::size_t passed_;        // how many have left it
  std::unique_ptr<StampOrder> by_stamp_;
};

// A tracker with a stamp for each frame. Its search is charged for reading them all.
class StampStore : public Tracker {
 public:
  explicit StampStore(const TrackerConfig& config)
      : Tracker(config), stamps_(config.frames), search_(config.frames) {}

 protected:
  std::uint64_t stamp_of(Frame frame) const { return stamps_[frame]; }
  void set_stamp(Frame frame, std::uint64_t stamp) {
    stamps_[frame] = stamp;
    search_.note_stamp(frame);
  }

  // What Tracker::search finds, if a frame's score is its age by this counter.
  Outcome search_by_age(const LruCounter& counter) const {
    if (!searches_on_chip(spec())) return {};
    return {search_.best(spec().prefer, counter, stamps_, candidates()), search_latency()};
  }

 private:
  void on_candidacy(Frame frame) final { search_.note_change(frame); }

  PerFrame<std::uint64_t> stamps_;
  mutable StampSearch search_;
};

}  // namespace pagewave
