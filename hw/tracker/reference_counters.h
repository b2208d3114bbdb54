// For lfu and mfu: a count of each frame's references since its load. It stops at its maximum.
#pragma once

#include "hw/tracker/tracker.h"

namespace pagewave {

class ReferenceCounters final : public Tracker {
 public:
  explicit ReferenceCounters(const TrackerConfig& config)
      : Tracker(config), counts_(config.frames) {}

  void touch(Frame frame, TlbSlot /*slot*/) override {
    if (counts_[frame] < low_bits(spec().bits)) ++counts_[frame];
  }

  std::uint64_t value(Frame frame) const override { return counts_[frame]; }
  std::uint64_t state_bits() const override { return std::uint64_t{config().frames} * spec().bits; }

  std::string describe(Frame frame, std::uint64_t /*in_memory*/) const override {
    return "x" + std::to_string(counts_[frame]);
  }

 private:
  void load(Frame frame) override { counts_[frame] = 0; }

  PerFrame<std::uint64_t> counts_;
};

}  // namespace pagewave
