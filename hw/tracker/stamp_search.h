// Finds the oldest or newest stamp without reading them all. It spares the host time, and changes
// no result.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

#include "hw/arch/frame_queue.h"
#include "hw/tracker/lru_counter.h"
#include "hw/tracker/stamp_order.h"
#include "hw/tracker/tracker.h"

namespace pagewave {

// The frames in the order that their ages had at one moment. Until a frame is stamped again or its
// age wraps, it stays older than all those that are: so LRU's victims come off one end.
class AgeSnapshot {
 public:
  AgeSnapshot(const LruCounter& counter, const PerFrame<std::uint64_t>& stamps) : then_(counter) {
    order_.reserve(stamps.size());
    for (std::uint64_t frame = 0; frame < stamps.size(); ++frame) {
      const std::uint64_t age = counter.age_of(stamps[Frame{frame}]);
      // A frame that is stamped later could tie with one of age 0.
      if (age > 0) order_.push_back({age, Frame{frame}});
    }
    sort_by_age();
  }

  // Empty if no candidate is left near the end.
  std::optional<TrackerReply> oldest(const LruCounter& counter,
                                     const PerFrame<std::uint64_t>& stamps,
                                     const FrameSet& candidates) {
    const std::uint64_t elapsed = counter.units() - then_.units();
    std::optional<TrackerReply> best;
    std::uint64_t best_age = 0;
    // Those that are looked at move up to the end, over those that have lost their place.
    auto kept = order_.end();
    auto next = order_.end();
    for (; next != order_.begin() && order_.end() - kept < kLongestWalk; --next) {
      const Aged aged = next[-1];
      if (aged.age < best_age) break;
      if (elapsed > counter.greatest_age() - aged.age) continue;
      if (then_.age_of(stamps[aged.frame]) != aged.age) continue;
      *--kept = aged;
      if (!candidates.contains(aged.frame)) continue;
      best = TrackerReply{best ? std::min(best->data, raw(aged.frame)) : raw(aged.frame),
                          best.has_value()};
      best_age = aged.age;
    }
    if (order_.end() - kept == kLongestWalk) best.reset();
    order_.erase(next, kept);
    return best;
  }

  std::uint64_t taken_at() const { return then_.references(); }

 private:
  static constexpr std::ptrdiff_t kLongestWalk = 256;

  struct Aged {
    std::uint64_t age;
    Frame frame;
  };

  // A radix sort, a byte at a time, since narrow stamps need a new snapshot often.
  void sort_by_age() {
    std::uint64_t used_bits = 0;
    for (const Aged& aged : order_) used_bits |= aged.age;
    std::vector<Aged> sorted(order_.size());
    for (unsigned shift = 0; shift < 64 && used_bits >> shift != 0; shift += 8) {
      std::array<std::uint32_t, 256> places{};
      for (const Aged& aged : order_) ++places[aged.age >> shift & 0xff];
      std::exclusive_scan(places.begin(), places.end(), places.begin(), std::uint32_t{0});
      for (const Aged& aged : order_) sorted[places[aged.age >> shift & 0xff]++] = aged;
      order_.swap(sorted);
    }
  }

  LruCounter then_;
  std::vector<Aged> order_;  // the oldest is last
};

class StampSearch {
 public:
  explicit StampSearch(std::size_t frames) : frames_(frames) {}

  void note_stamp(Frame frame) { note_change(frame); }
  void note_change(Frame frame) {
    if (by_stamp_) by_stamp_->note(frame);
  }

  // Snapshots cost a reference nothing. If they run out too soon to pay for their sorting, the
  // stamps are kept sorted from then on.
  TrackerReply best(Prefer age, const LruCounter& counter, const PerFrame<std::uint64_t>& stamps,
                    const FrameSet& candidates) {
    if (!by_stamp_ && age == Prefer::kGreatest) {
      std::optional<TrackerReply> found;
      if (snapshot_) found = snapshot_->oldest(counter, stamps, candidates);
      if (!found && (!snapshot_ || counter.references() - snapshot_->taken_at() >= frames_ / 8))
        found = snapshot_.emplace(counter, stamps).oldest(counter, stamps, candidates);
      if (found) return *found;
    }
    if (!by_stamp_) {
      snapshot_.reset();
      by_stamp_ = std::make_unique<StampOrder>(frames_);
    }
    return by_stamp_->best(age, counter.now(), stamps, candidates);
  }

 private:
  std::size_t frames_;
  std::optional<AgeSnapshot> snapshot_;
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
    // Snapshots are of no use for the newest, and to read so few beats keeping them sorted.
    if (spec().prefer == Prefer::kLeast && stamps_.size() <= 128) return Tracker::search();
    return {search_.best(spec().prefer, counter, stamps_, candidates()), search_latency()};
  }

 private:
  void on_candidacy(Frame frame) final { search_.note_change(frame); }

  PerFrame<std::uint64_t> stamps_;
  mutable StampSearch search_;
};

}  // namespace pagewave
