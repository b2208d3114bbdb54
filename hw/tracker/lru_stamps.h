// lru:hw=stamps. Each reference copies the LRU counter into its frame's stamp, on chip.
#pragma once

#include "hw/tracker/lru_counter.h"
#include "hw/tracker/stamp_search.h"

namespace pagewave {

class LruStamps final : public StampStore {
 public:
  explicit LruStamps(const TrackerConfig& config) : StampStore(config), counter_(config.spec) {}

  void touch(Frame frame, TlbSlot /*slot*/) override {
    load(frame);
    counter_.count_reference();
  }

  std::uint64_t value(Frame frame) const override { return stamp_of(frame); }
  std::uint64_t counter() const override { return counter_.now(); }
  std::uint64_t score(Frame frame) const override { return counter_.age_of(stamp_of(frame)); }

  std::uint64_t state_bits() const override {
    return std::uint64_t{config().frames} * spec().bits + counter_.width();
  }

  std::string describe(Frame frame, std::uint64_t /*in_memory*/) const override {
    return "@" + std::to_string(stamp_of(frame));
  }

 private:
  void load(Frame frame) override { set_stamp(frame, counter_.now()); }
  Outcome search() const override { return search_by_age(counter_); }

  LruCounter counter_;
};

inline TrackerInfo stamps_tracker() {
  TrackerInfo info = declare_stamp_tracker<LruStamps>("stamps", "a stamp for each frame, on chip",
                                                      History::kScores);
  info.storage = sram_unless_tree;
  info.rams = [](const TrackerSpec& spec, std::size_t frames) -> std::vector<RamShape> {
    if (spec.search == SearchKind::kTree) return {};
    return {{"stamps", frames, spec.bits, RamPorts::kOne, /*reads=*/0, /*writes=*/1}};
  };
  info.signals = [](const TrackerSpec& spec) {
    return std::vector<ValueField>{{"stamp", spec.bits}};
  };
  info.rtl_modules = {"lru_stamps", "lru_counter", "scored_tracker", "search_serial",
                      "search_tree"};
  info.verify_cases = {"--policy lru --frames 70",
                       "--policy mru:bits=4:shift=1:search=tree --frames 5",
                       "--policy lru:search=tree --frames 64"};
  return info;
}

}  // namespace pagewave
