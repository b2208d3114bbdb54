// lru:hw=tlb. Each TLB slot holds the stamp of the frame that it translates. The stamp goes to
// memory only when the slot passes to another frame, or when the OS asks.
#pragma once

#include <optional>

#include "hw/tracker/lru_counter.h"
#include "hw/tracker/tracker.h"

namespace pagewave {

class TlbStamps final : public Tracker {
 public:
  explicit TlbStamps(const TrackerConfig& config)
      : Tracker(config), counter_(config.spec), held_(config.tlb_entries), holder_(config.frames) {}

  void touch(Frame frame, TlbSlot slot) override {
    drop(frame);
    write_out(held_[raw(slot)]);
    held_[raw(slot)] = StampWrite{frame, counter_.now()};
    holder_[frame] = slot;
    counter_.count_reference();
  }

  std::uint64_t counter() const override { return counter_.now(); }

  std::uint64_t state_bits() const override {
    return held_.size() * (spec().bits + index_width(config().frames) + 1) + counter_.width();
  }

  std::string describe(Frame frame, std::uint64_t in_memory) const override {
    const std::optional<StampWrite>& held = held_[raw(holder_[frame])];
    return "@" + std::to_string(held && held->frame == frame ? held->stamp : in_memory);
  }

 private:
  void load(Frame frame) override {
    drop(frame);
    pending_writes().push_back({frame, counter_.now()});
  }

  void flush() override {
    for (std::optional<StampWrite>& stamp : held_) write_out(stamp);
  }

  // A page that was fenced can come back in another slot. Its old stamp must not reach memory
  // after its new one.
  void drop(Frame frame) {
    std::optional<StampWrite>& stamp = held_[raw(holder_[frame])];
    if (stamp && stamp->frame == frame) stamp.reset();
  }

  void write_out(std::optional<StampWrite>& stamp) {
    if (stamp) pending_writes().push_back(*stamp);
    stamp.reset();
  }

  LruCounter counter_;
  std::vector<std::optional<StampWrite>> held_;  // for each slot, if memory is behind it
  PerFrame<TlbSlot> holder_;                     // hardware compares all slots instead
};

inline TrackerInfo tlb_tracker() {
  TrackerInfo info = declare_stamp_tracker<TlbStamps>(
      "tlb", "a stamp in each TLB entry, and in memory behind it", History::kScoresInMemory);
  info.holds_writes_back = true;
  info.storage = [](const TrackerSpec&) -> std::string_view {
    return "the TLB's SRAM, and main memory";
  };
  info.table = [](const TrackerConfig& config) -> TrackerTable {
    return {"",
            {{"stamps", config.tlb_entries, config.spec.bits + index_width(config.frames) + 1,
              RamPorts::kReadAndWrite, /*reads=*/1, /*writes=*/1}}};
  };
  info.rtl_modules = {"tlb_stamps", "lru_counter", "lowest_set"};
  info.rtl_parameters.emplace_back("TlbEntries");
  info.verify_cases = {"--policy lru:hw=tlb:bits=9 --frames 6 --tlb-entries 4",
                       "--policy lru:hw=tlb --frames 64"};
  return info;
}

}  // namespace pagewave
