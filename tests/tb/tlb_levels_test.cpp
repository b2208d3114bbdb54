// The instruction TLB, the second-level TLB and the walk cache, as a user sees them.
#include <fmt/format.h>

#include "tests/support/engines.h"
#include "tests/support/generators.h"

namespace pagewave::test {
namespace {

// Page numbers with an access each, such as "1x 2r 2w", as a Dinero trace.
std::string trace_of_accesses(const std::string& accesses) {
  std::string lines;
  for (const std::string_view word : split(accesses, ' ')) {
    lines += fmt::format("{} {:x}000\n", std::string_view("rwx").find(word.back()),
                         std::stoi(std::string(word)));
  }
  put_file("levels.din", lines);
  return "levels.din --format din";
}

// One machine serves all the tests, since each costs a Verilator build. Its latencies are unlike
// each other, so that a wrong term cannot hide.
class TlbLevels : public OnEachEngine {
 protected:
  static constexpr int kFirst = 2, kSecond = 5, kData = 3, kMemory = 17;
  static constexpr int kBothLookups = kFirst + kSecond + 1;
  static constexpr int cached_walk(int accesses, int hits) {
    return 2 + 2 * hits + (accesses - hits) * (kMemory + 3);
  }

  static nlohmann::json after(const std::string& accesses, const std::string& more = "") {
    return run(fmt::format(
        "{} --policy fifo --tlb-entries 2 --itlb-entries 1 --l2-tlb-entries 3 --walk-cache 3 "
        "--tlb-latency {} --l2-tlb-latency {} --data-latency {} --mem-latency {} {}{}",
        trace_of_accesses(accesses), kFirst, kSecond, kData, kMemory, more, engine()));
  }

  // What `last` adds to a figure of the run of `first`.
  static int added(const std::string& figure, const std::string& first, const std::string& last) {
    const nlohmann::json::json_pointer key("/" + figure);
    return after(first + " " + last).at(key).get<int>() - after(first).at(key).get<int>();
  }
};

RUN_ON_EACH_ENGINE(TlbLevels);

TEST_P(TlbLevels, EachPathTakesItsCycles) {
  EXPECT_EQ(added("cycles", "1x", "1x"), kFirst + kData);
  EXPECT_EQ(added("cycles", "1r 2r 3r", "1r"), kBothLookups + kData);
  EXPECT_EQ(added("cycles", "1r 2r 3r 4r", "1r"), kBothLookups + cached_walk(4, 3) + kData);
  EXPECT_EQ(added("cycles", "1r", "1w"), kBothLookups + cached_walk(5, 3) + kData);
  EXPECT_EQ(added("cycles", "1r 2r 3r", "1w"), kBothLookups + cached_walk(5, 3) + kData);
  EXPECT_EQ(added("cycle_breakdown/tlb_lookup", "1r 2r 3r", "1r"), kBothLookups);
  EXPECT_EQ(added("cycle_breakdown/walk", "1r 2r 3r 4r", "1r"), cached_walk(4, 3));
}

TEST_P(TlbLevels, SidesAreSeparateAndShareTheSecondLevel) {
  const auto result = after("1x 2r 3r 1x 1r 3x");
  EXPECT_EQ(result["tlb_hits"], 1);
  EXPECT_EQ(result["itlb_misses"], 2);
  EXPECT_EQ(result["l2_tlb_hits"], 2);
  EXPECT_EQ(result["l2_tlb_misses"], 3);
}

TEST_P(TlbLevels, SettingMLeavesTheSecondLevelsOrderAlone) {
  // Page 1 stays the oldest there, so page 4 replaces it and page 2 survives.
  EXPECT_EQ(added("l2_tlb_hits", "1r 2x 3x 1w 4x", "2x"), 1);
  // Here the second level has already dropped page 1, and does not take it back.
  EXPECT_EQ(added("l2_tlb_hits", "1r 2x 3x 4x 1w", "2x"), 1);
}

TEST_P(TlbLevels, SettingMRefreshesTheSecondLevelsCopy) {
  EXPECT_EQ(added("cycles", "1r 1w 2r 3r", "1w"), kBothLookups + kData);
}

TEST_P(TlbLevels, WalkReadsOnlyWhatTheWalkCacheLacks) {
  EXPECT_EQ(added("walk_cache_hits", "1r 2r 3r 4r", "1r"), 3);
  EXPECT_EQ(added("walker_reads", "1r 2r 3r 4r", "1r"), 1);
}

TEST_P(TlbLevels, EvictionFencesEveryLevel) {
  const auto result = after("1x 2r 1x", "--frames 1");
  EXPECT_EQ(result["page_faults"], 3);
  // Only the walks that fault find pointers. Each restart comes after a fence, or new tables.
  EXPECT_EQ(result["walk_cache_hits"], 6);
}

// The built-in workloads make no fetches.
RC_GTEST_PROP(TlbLevelEngines, AgreeOnFetchesToo, ()) {
  std::string accesses = "0x";
  for (int left = any_from(20, 150); left > 0; --left)
    accesses += fmt::format(" {}{}", any_from(0, 11) * 171, any_of({"r", "w", "x", "x"}));
  const std::string trace = trace_of_accesses(accesses);
  const std::string setting =
      trace + any_memory() + " --policy " + any_of({"lru:hw=tlb", "clock", "lru"});
  const std::string machine =
      setting + any_hardware() + fmt::format(" --tlb-latency {}", any_from(1, 2));
  const auto expected = counters(run(machine));
  RC_ASSERT(counters(json_lines(output_of("run --json --engine fast " + machine)).at(0)) ==
            expected);
  RC_ASSERT(expected["page_faults"].get<std::uint64_t>() == faults(setting));
}

TEST(TlbLevelOptions, WalkCacheNeedsNoTlbAndFitsAnyGeometry) {
  const std::string machine =
      "--refs 1,1,1 --tlb-entries 0 --walk-cache 1 --table-bits 3,3 --page-size 16 --pte-size 1";
  EXPECT_EQ(run(machine)["walk_cache_hits"], 2);
  EXPECT_EQ(counters(run(machine + " --engine fast")), counters(run(machine)));
}

TEST(TlbLevelOptions, StartFillsTheDataTlbAndTheSecondLevel) {
  put_file("start.toml", "[start]\npages = [{ page = 1, frame = 0 }]\ntlb = [1]\n");
  const auto result =
      run(trace_of_accesses("1r 1x") +
          " --config start.toml --itlb-entries 1 --l2-tlb-entries 2 --walk-cache 4");
  EXPECT_EQ(result["tlb_hits"], 1);
  EXPECT_EQ(result["l2_tlb_hits"], 1);
  EXPECT_EQ(result["walk_cache_hits"], 0);
}

TEST(TlbLevelOptions, MisfitsAreRefused) {
  const std::pair<const char*, const char*> cases[] = {
      {"--itlb-entries 6 --itlb-ways 4", "must divide --itlb-entries"},
      {"--l2-tlb-entries 6 --tlb-policy plru", "--l2-tlb-ways must be a power of two"},
      {"--tlb-entries 0 --l2-tlb-entries 4", "no TLB at all"},
      {"--itlb-ways 2", "Add --itlb-entries"},
      {"--l2-tlb-latency 3", "Add --l2-tlb-entries"}};
  for (const auto& [arguments, mend] : cases)
    EXPECT_THAT(refusal_of(std::string("run --refs 1 ") + arguments), HasSubstr(mend));
}

TEST(TlbLevelOptions, SweepShowsTheSecondLevelButNotWaysThatFollow) {
  const std::string table = output_of("sweep --refs 1,2,1 --l2-tlb-entries 0,4,8");
  EXPECT_THAT(table, HasSubstr("L2 TLB misses"));
  EXPECT_THAT(table, Not(HasSubstr("ways")));
  EXPECT_THAT(table, Not(HasSubstr("ITLB")));
}

}  // namespace
}  // namespace pagewave::test
