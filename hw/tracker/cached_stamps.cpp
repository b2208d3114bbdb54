// lru:hw=cached. The stamps live in memory, behind a small write-back cache on chip, as the counts
// of POWER10's hot/cold affinity do. A stamp is only ever overwritten, so a miss reads nothing.
#include "hw/tracker/lru_counter.h"
#include "hw/tracker/tracker.h"

namespace pagewave {
namespace {

class CachedStamps final : public Tracker {
 public:
  explicit CachedStamps(const TrackerConfig& config)
      : Tracker(config),
        counter_(config.spec),
        ways_(config.spec.keys.at("ways")),
        every_(config.spec.every),
        held_(config.spec.keys.at("entries"), kEmpty),
        next_ways_(held_.size() / ways_) {}

  void touch(Frame frame, TlbSlot /*slot*/) override {
    if (to_skip_ == 0) load(frame);
    to_skip_ = (to_skip_ == 0 ? every_ : to_skip_) - 1;
    counter_.count_reference();
  }

  std::uint64_t counter() const override { return counter_.now(); }

  std::uint64_t state_bits() const override {
    return held_.size() * (spec().bits + index_width(config().frames) + 1) +
           next_ways_.size() * ceil_log2(ways_) + ceil_log2(every_) + counter_.width();
  }

  std::string describe(Frame frame, std::uint64_t in_memory) const override {
    const std::size_t slot = slot_of(frame);
    if (slot == held_.size()) return "@" + std::to_string(in_memory);
    return "@" + std::to_string(held_[slot].stamp) + "*";
  }

 private:
  static constexpr StampWrite kEmpty{Frame{~std::uint64_t{0}}, 0};

  void load(Frame frame) override {
    std::size_t slot = slot_of(frame);
    if (slot == held_.size()) {
      std::size_t& way = next_ways_[set_of(frame)];
      slot = set_of(frame) * ways_ + way;
      way = way + 1 == ways_ ? 0 : way + 1;
      write_out(held_[slot]);
    }
    held_[slot] = {frame, counter_.now()};
  }

  void flush() override {
    for (StampWrite& entry : held_) write_out(entry);
  }

  void write_out(StampWrite& entry) {
    if (entry.frame != kEmpty.frame) pending_writes().push_back(entry);
    entry = kEmpty;
  }

  std::size_t set_of(Frame frame) const { return raw(frame) & (next_ways_.size() - 1); }

  // The number of entries, if the frame's stamp is not held.
  std::size_t slot_of(Frame frame) const {
    const std::size_t first = set_of(frame) * ways_;
    for (std::size_t slot = first; slot < first + ways_; ++slot) {
      if (held_[slot].frame == frame) return slot;
    }
    return held_.size();
  }

  LruCounter counter_;
  std::size_t ways_;
  std::uint64_t every_;
  std::uint64_t to_skip_ = 0;
  std::vector<StampWrite> held_;
  std::vector<std::size_t> next_ways_;  // a set's ways are replaced in turn
};

}  // namespace

TrackerInfo cached_tracker() {
  TrackerInfo info = declare_stamp_tracker<CachedStamps>(
      "cached", "stamps in memory, behind a small cache on chip", History::kScoresInMemory);
  info.keys.push_back(number_key("entries", "64", 1, 4096, "of the cache of stamps"));
  info.keys.push_back(number_key("ways", "4", 1, 64, "of that cache"));
  info.keys.push_back(number_key("every", "1", 1, 1'000'000, "record one reference in this many"));
  info.complete = [](TrackerSpec& spec, std::size_t) -> std::string {
    spec.every = spec.keys.at("every");
    const std::uint64_t entries = spec.keys.at("entries");
    const std::uint64_t ways = spec.keys.at("ways");
    if (entries % ways == 0 && is_power_of_two(entries / ways)) return {};
    return "entries must be ways (" + std::to_string(ways) +
           ") times a power of two. Change one of them.";
  };
  info.holds_writes_back = true;
  info.storage = [](const TrackerSpec&) -> std::string_view {
    return "a small table, and main memory";
  };
  info.table = [](const TrackerConfig& config) -> TrackerTable {
    const std::uint64_t entries = config.spec.keys.at("entries");
    const std::uint64_t ways = config.spec.keys.at("ways");
    return {"entries",
            {{"tags", entries / ways, ways * (index_width(config.frames) + 1),
              RamPorts::kReadAndWrite, /*reads=*/1, /*writes=*/1},
             {"stamps", entries, config.spec.bits, RamPorts::kReadAndWrite, /*reads=*/1,
              /*writes=*/1}}};
  };
  info.rtl_modules = {"cached_stamps", "lru_counter", "lowest_set"};
  info.rtl_parameters = {"Frames", "Bits", "Shift", "Entries", "Ways", "Every"};
  info.verify_cases = {"--policy lru:hw=cached:bits=7:shift=1:entries=6:ways=3:every=3 --frames 13",
                       "--policy lru:hw=cached --frames 300"};
  return info;
}

}  // namespace pagewave
