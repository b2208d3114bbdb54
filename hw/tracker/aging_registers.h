// aging:hw=registers. Each frame has a reference flop, and a register that it shifts into.
#pragma once

#include <bitset>

#include "hw/tracker/tracker.h"

namespace pagewave {

class AgingRegisters final : public Tracker {
 public:
  explicit AgingRegisters(const TrackerConfig& config)
      : Tracker(config), referenced_(bit(config.spec.bits)), values_(config.frames) {}

  void touch(Frame frame, TlbSlot /*slot*/) override { values_[frame] |= referenced_; }

  // With the flop held just above the register, one shift moves it in and clears it.
  void tick() override {
    for (std::uint64_t& value : values_) value >>= 1;
  }

  std::uint64_t value(Frame frame) const override { return values_[frame]; }

  std::uint64_t score(Frame frame) const override {
    return spec().use_r ? values_[frame] : values_[frame] & ~referenced_;
  }

  std::uint64_t state_bits() const override {
    return std::uint64_t{config().frames} * (spec().bits + 1);
  }

  std::string describe(Frame frame, std::uint64_t /*in_memory*/) const override {
    return std::bitset<64>(values_[frame]).to_string().substr(64 - spec().bits);
  }

 private:
  void load(Frame frame) override { values_[frame] = spec().load; }
  void clear_referenced(Frame frame) override { values_[frame] &= ~referenced_; }

  std::uint64_t referenced_;
  PerFrame<std::uint64_t> values_;
};

}  // namespace pagewave
