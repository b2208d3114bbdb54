// lru:hw=log, after Intel's page-modification log and Arm's HDBSS. Each reference appends its
// frame to a ring in memory, from which the OS works out the order of use.
#include "hw/tracker/tracker.h"

namespace pagewave {
namespace {

class AccessLog final : public Tracker {
 public:
  explicit AccessLog(const TrackerConfig& config)
      : Tracker(config), filter_(config.spec.keys.at("filter")), last_entries_(config.frames) {}

  // A full ring loses references. The OS, which is interrupted at once, never lets that happen.
  void touch(Frame frame, TlbSlot /*slot*/) override {
    if (counter() == spec().log_entries) return;
    if (!filter_.empty()) {
      Frame& last = filter_[raw(frame) & (filter_.size() - 1)];
      if (last == frame && is_in_ring(frame)) return;
      last = frame;
    }
    pending_writes().push_back({Frame{counter()}, raw(frame)});
    last_entries_[frame] = ++entries_;
  }

  std::uint64_t counter() const override { return entries_ - drained_; }

  std::uint64_t state_bits() const override {
    return filter_.size() * (index_width(config().frames) + 1) + ceil_log2(spec().log_entries + 1);
  }

  std::string describe(Frame frame, std::uint64_t /*in_memory*/) const override {
    return is_in_ring(frame) ? "+" + std::to_string(last_entries_[frame] - drained_) + " " : "";
  }

 private:
  void flush() override { drained_ = entries_; }

  // This stands for the filter's valid bits, which hardware clears all at once.
  bool is_in_ring(Frame frame) const { return last_entries_[frame] > drained_; }

  std::vector<Frame> filter_;  // direct-mapped
  std::uint64_t entries_ = 0;  // these three count entries from the start of the run
  std::uint64_t drained_ = 0;
  PerFrame<std::uint64_t> last_entries_;
};

}  // namespace

TrackerInfo log_tracker() {
  TrackerInfo info = declare_tracker<AccessLog>("log", "a log of references, in memory");
  info.policy = "lru";
  info.keys = {number_key("ring", "512", 1, bit(20),
                          "entries of the log; the OS is interrupted when it is full"),
               number_key("filter", "0", 0, 4096,
                          "entries of a filter that leaves out frames already in the log")};
  info.complete = [](TrackerSpec& spec, std::size_t) -> std::string {
    spec.search = SearchKind::kOs;
    spec.log_entries = spec.keys.at("ring");
    const std::uint64_t filter = spec.keys.at("filter");
    return filter == 0 || is_power_of_two(filter) ? "" : "filter must be 0 or a power of two.";
  };
  info.history = History::kLog;
  info.prefer = Prefer::kGreatest;
  info.keeps = Keeps::kRecency;
  info.storage = [](const TrackerSpec&) -> std::string_view {
    return "a small table, and main memory";
  };
  info.table = [](const TrackerConfig& config) -> TrackerTable {
    return {"filter",
            {{"filter", config.spec.keys.at("filter"), index_width(config.frames) + 1,
              RamPorts::kReadAndWrite, /*reads=*/1, /*writes=*/1}}};
  };
  info.rtl_modules = {"access_log"};
  info.rtl_parameters = {"Frames", "Ring", "Filter"};
  info.verify_cases = {"--policy lru:hw=log:ring=6:filter=4 --frames 13",
                       "--policy lru:hw=log --frames 70",
                       "--policy lru:hw=log:filter=64 --frames 300"};
  return info;
}

}  // namespace pagewave
