// Holds each engine to the formulas of docs/timing.md. The latencies are unlike each other, so
// that a wrong term cannot hide.
#include <fmt/format.h>

#include "tests/support/engines.h"

namespace pagewave::test {
namespace {

constexpr int kD = 3;     // data
constexpr int kL = 17;    // memory
constexpr int kT = 101;   // trap
constexpr int kS = 5003;  // disk
constexpr int kLevels = 4;
constexpr int kFrames = 3;

constexpr int walk_of(int accesses) { return 2 + accesses * (kL + 1); }
constexpr int kHit = 1 + kD;
// From the first lookup to the retired restart, with a free frame and all tables in place.
constexpr int kFault =
    1 + walk_of(kLevels) + kT + kLevels * kL + kS + kT + 1 + kL + 1 + walk_of(kLevels + 1) + kD;
constexpr int kUnmap = 2 * kL + 1;

class Timing : public OnEachEngine {
 protected:
  static nlohmann::json timed(const std::string& arguments) {
    return run(
        fmt::format("--frames {} --data-latency {} --mem-latency {} --trap-latency {} "
                    "--disk-latency {} {}{}",
                    kFrames, kD, kL, kT, kS, arguments, engine()));
  }

  // The cycles that `last` adds to a run of `first`.
  static int cost(const std::string& first, const std::string& last, const std::string& options) {
    return timed(fmt::format("--refs '{},{}' {}", first, last, options))["cycles"].get<int>() -
           timed(fmt::format("--refs '{}' {}", first, options))["cycles"].get<int>();
  }

  static int eviction_under(const std::string& policy) {
    return cost("1,2,3", "4", "--policy " + policy) - kFault - kUnmap;
  }
};

RUN_ON_EACH_ENGINE(Timing);

TEST_P(Timing, SweepOfAgingInSramStallsForEachRow) {
  const auto stall = [](const std::string& input) {
    return timed(input + " --policy aging:hw=sram:row=2")["cycle_breakdown"]["tracker_stall"];
  };
  EXPECT_EQ(stall("--refs '1|1|1'"), 2 * (1 + 2));
  put_file("gaps", "l 0x1000 0\nl 0x1000 5000\n");
  EXPECT_EQ(stall("gaps --third-field gap --tick 100"), 50 * (1 + 2));
}

TEST_P(Timing, FullLogCostsATrapAndALoadForEachEntry) {
  const int write = kL + 2 - kD;
  EXPECT_EQ(cost("1,1", "1", "--policy lru:hw=log:ring=3"),
            kHit + write + kT + 1 + 3 * (kL + 1) + 1);
}

TEST_P(Timing, Hit) { EXPECT_EQ(cost("1", "1", "--policy lru"), kHit); }

TEST_P(Timing, Walk) {
  EXPECT_EQ(cost("1,2", "1", "--policy fifo --tlb-entries 1"), kHit + walk_of(kLevels));
  EXPECT_EQ(cost("1,2", "1", "--policy fifo --tlb-entries 1 --mode sv32"), kHit + walk_of(2));
}

TEST_P(Timing, FirstStore) {
  EXPECT_EQ(cost("1", "1w", "--policy fifo"), kHit + walk_of(kLevels + 1));
}

TEST_P(Timing, Fault) { EXPECT_EQ(cost("1", "2", "--policy fifo"), kFault); }

TEST_P(Timing, FirstFaultAlsoBuildsTheTables) {
  const int shorter_first_walk = walk_of(kLevels) - walk_of(1);
  EXPECT_EQ(timed("--refs 1 --policy fifo")["cycles"],
            1 + kFault - shorter_first_walk + (kLevels - 1) * kL);
}

TEST_P(Timing, ModifiedVictimAddsADiskWrite) {
  EXPECT_EQ(cost("1w,2,3", "4", "--policy fifo"), kFault + 1 + kUnmap + kS);
}

TEST_P(Timing, SoftFault) {
  EXPECT_EQ(cost("1", "1w", "--policy fifo --rm trap"),
            1 + walk_of(kLevels) + kT + (kLevels + 1) * kL + 1 + kHit + walk_of(kLevels));
}

TEST_P(Timing, ForgettingROnLoad) {
  EXPECT_EQ(cost("1", "2", "--policy fifo --r-on-load 0"), kFault + kT + 2 * kL + 1);
}

TEST_P(Timing, VictimChoice) {
  constexpr int kLoadCommand = 1;
  EXPECT_EQ(eviction_under("fifo"), 1);
  EXPECT_EQ(eviction_under("clock"), kFrames * (2 * kL + 1) + kL);
  EXPECT_EQ(eviction_under("lru"), 1 + kFrames + kLoadCommand);
  EXPECT_EQ(eviction_under("aging:search=tree"), 1 + 2 + kLoadCommand);
  EXPECT_EQ(eviction_under("lru:search=os"), 1 + 2 * kFrames + kLoadCommand);
  EXPECT_EQ(eviction_under("lru:hw=list"), 2 + kLoadCommand);
  EXPECT_EQ(eviction_under("lru:hw=matrix"), 1 + kLoadCommand);
  EXPECT_EQ(eviction_under("nfu"), kFrames * (kL + 1));
}

TEST_P(Timing, StampsInMemory) {
  constexpr int kStall = kL + 2 - kD;
  constexpr int kScanAndLoad = 1 + kFrames * (kL + 1) + 1 + (kL + 1);
  EXPECT_EQ(cost("1", "1", "--policy lru:hw=pte"), kHit + kStall);
  EXPECT_EQ(cost("1", "1", "--policy lru:hw=tlb"), kHit);
  EXPECT_EQ(eviction_under("lru:hw=pte"), kScanAndLoad + kStall);
  EXPECT_EQ(eviction_under("lru:hw=tlb"), 1 + kFrames * (kL + 1) + kScanAndLoad);
}

TEST_P(Timing, Tick) {
  EXPECT_EQ(cost("1,2", "|", "--policy aging"), 1);
  EXPECT_EQ(cost("1,2,|,1", "|", "--policy aging:hw=none"), 1 + kT + 2 * (kL + 1) + kL + 1);
}

TEST_P(Timing, GapCostsItsLengthAndItsTicksNeverMerge) {
  put_file("near", "l 0x1000 0\nl 0x1000 0\n");
  put_file("far", "l 0x1000 0\nl 0x1000 39\n");
  const auto near = timed("near --third-field gap --policy aging --tick 10");
  const auto far = timed("far --third-field gap --policy aging --tick 10");
  EXPECT_EQ(far["ticks"], 4);
  EXPECT_EQ(far["cycles"].get<int>() - near["cycles"].get<int>(), 39 + 4);
}

TEST_P(Timing, TicksOfAVeryLongGapAreAllCharged) {
  put_file("near", "l 0x1000 0\nl 0x2000 0\nl 0x1000 0\n");
  put_file("far", "l 0x1000 0\nl 0x2000 4000000007\nl 0x1000 4000000001\n");
  const auto near = timed("near --third-field gap --policy aging --tick 10");
  const auto far = timed("far --third-field gap --policy aging --tick 10");
  EXPECT_EQ(far["ticks"], 800'000'001);
  EXPECT_EQ(far["cycles"].get<std::uint64_t>() - near["cycles"].get<std::uint64_t>(),
            8'000'000'008 + 800'000'001);
}

TEST_P(Timing, SlowDiskDoesNotOverflowTime) {
  EXPECT_EQ(timed("--refs 1,2 --policy fifo --disk-latency 10s")["cycle_breakdown"]["disk_wait"],
            2 * (10'000'000'000 - 1));
}

}  // namespace
}  // namespace pagewave::test
