// Each policy on a string short enough to work by hand.
#include <fmt/format.h>

#include "sw/policy/registry.h"
#include "tests/support/victims.h"

namespace pagewave::test {
namespace {

TEST(Policies, RecencyAndFrequency) {
  EXPECT_EQ(victims("1,2,3,1,4", "lru"), "2");
  EXPECT_EQ(victims("1,2,3,1,4", "mru"), "1");
  EXPECT_EQ(victims("1,1,2,2,2,3,4", "lfu"), "3");
  EXPECT_EQ(victims("1,1,2,2,2,3,4", "mfu"), "2");
  EXPECT_EQ(victims("1,1,2,2,2,3,4", "mfu:bits=1"), "1");
}

TEST(Policies, NarrowStampWrapsAndCoarseStampTies) {
  EXPECT_EQ(victims("1,2,3,3,4", "lru:bits=2"), "2");
  EXPECT_EQ(victims("1,2,3,1,4", "lru:shift=2"), "1");
}

TEST(Policies, NruTakesTheLowestClass) {
  EXPECT_EQ(victims("1w,2,3w | 3,4", "nru"), "2");
  EXPECT_EQ(victims("1w,2,3w | 2,3,4", "nru"), "1");
}

TEST(Policies, EnhancedClockPrefersACleanPage) {
  EXPECT_EQ(victims("1w,2w,3,4,5", "enhanced-clock"), "3 1");
}

TEST(Policies, TwoHandClockTakesWhatItsFrontHandCleared) {
  EXPECT_EQ(victims("1,2,3,4,5,6", "two-hand-clock", 4), "3 4");
  EXPECT_EQ(victims("1,2,3,4,5", "two-hand-clock:spread=1", 4), "2");
}

TEST(Policies, NfuNeverForgetsAndIdleCountDoes) {
  const std::string refs = "1 | 1 | 1,2,3 | 2 | 3,4";
  EXPECT_EQ(victims(refs, "nfu"), "2");
  EXPECT_EQ(victims(refs, "idle-count"), "1");
}

TEST(Policies, WorkingSetTriesItsRulesInOrder) {
  const std::string refs = "1,2,3 | 1,2 | 1,1,1 | 1,4";  // ages 0, 4 and 6
  EXPECT_EQ(victims(refs, "working-set:tau=3"), "2");
  EXPECT_EQ(victims(refs, "working-set:tau=4"), "3");
  EXPECT_EQ(victims(refs, "working-set:tau=99"), "3");
  EXPECT_EQ(victims("1w,2,3,4", "working-set"), "2");
  EXPECT_EQ(victims("1w,2w,3w,4", "working-set"), "1");
}

TEST(Policies, WsclockWritesOldPagesAndMovesOn) {
  EXPECT_EQ(victims("1w,2,3 | 3,3,4", "wsclock:tau=1"), "2");
  EXPECT_EQ(run("--refs '1w,2,3 | 3,3,4' --policy wsclock:tau=1 --frames 3")["writebacks"], 1);
  EXPECT_EQ(victims("1,2w,3w | 1,1,4", "wsclock:tau=1"), "2");
  EXPECT_EQ(run("--refs '1,2w,3w | 1,1,4' --policy wsclock:tau=1 --frames 3")["writebacks"], 2);
  EXPECT_EQ(victims("1w,2,3,4", "wsclock"), "2");
  EXPECT_EQ(victims("1w,2w,3w,4", "wsclock"), "1");
}

TEST(Policies, WorkingSetExactTakesTheFirstOutsideOrElseTheDeepest) {
  EXPECT_EQ(victims("1,2,1,3,3,4", "working-set-exact:k=2"), "1");
  EXPECT_EQ(victims("1,2,1,3,3,4", "working-set-exact:k=8"), "2");
}

TEST(Policies, EachTieRule) {
  // At the last fault the frames hold 8, 7, 6, 5, none is used again, and only 8 is modified.
  const std::string refs = "1,7,6,5,8w,7,6,9";
  EXPECT_EQ(victims(refs, "opt", 4), "1 8");
  EXPECT_EQ(victims(refs, "opt:tie=fifo", 4), "1 7");
  EXPECT_EQ(victims("1,7,6,8w,7,9", "opt:tie=lru"), "1 6");
  EXPECT_EQ(victims(refs, "opt:tie=clean", 4), "1 7");
  EXPECT_EQ(victims(refs, "opt:tie=clean-page", 4), "1 5");
}

TEST(Policies, TanenbaumsAgingFigure) {
  for (const std::string hardware : {"registers", "none"}) {
    const std::string table = output_of(
        "run --refs '0,2,4,5 | 0,1,4 | 0,1,3,5 | 0,4 | 1,2 | 6' --frames 6 --steps --check "
        "--policy aging:hw=" +
        hardware);
    for (const char* cell : {"0 -- 01111000", "1 -- 10110000", "2 -- 10001000", "3 -- 00100000",
                             "4 -- 01011000", "5 -- 00101000", "3: least aging register"}) {
      EXPECT_THAT(table.substr(table.rfind("tick  ")), HasSubstr(cell));
    }
  }
}

TEST(Policies, LazyFenceLetsAHotPageLookIdle) {
  const std::string refs = "1,2 | 1,1,3";
  EXPECT_EQ(victims(refs, "aging:hw=none", 2), "2");
  EXPECT_EQ(victims(refs, "aging:hw=none --lazy-fence", 2), "1");
}

TEST(Policies, SenselessCombinationsAreRefusedWithTheReason) {
  EXPECT_THAT(refusal_of("run --refs 1 --policy lru:hw=list:bits=8"), HasSubstr("no stamps"));
  EXPECT_THAT(refusal_of("run --refs 1 --policy lru:hw=pte:search=tree"), HasSubstr("in memory"));
  EXPECT_THAT(refusal_of("run --refs 1 --policy aging:hw=none:search=tree"),
              HasSubstr("no hardware"));
  EXPECT_THAT(refusal_of("run --refs 1 --policy lru:hw=matrix --frames 5000"), HasSubstr("square"));
  EXPECT_THAT(refusal_of("run --refs 1 --policy two-hand-clock:spread=64"), HasSubstr("--frames"));
  EXPECT_THAT(refusal_of("run --refs 1 --policy fifo:tie=lru"), HasSubstr("no keys"));
}

TEST(Policies, EveryOneIsListedAndDocumented) {
  const std::string listing = output_of("policies");
  const std::string manual = get_file(source_path("docs/policies.md"));
  for (const PolicyInfo& info : all_policies()) {
    EXPECT_THAT(listing, HasSubstr(std::string(info.summary)));
    EXPECT_THAT(manual, HasSubstr(fmt::format("`{}`", info.name)));
  }
}

TEST(Policies, ManyTiesBringAHintAtTheTick) {
  const std::string command = "run --workload zipf --frames 16 --policy aging --tick ";
  EXPECT_THAT(output_of(command + "2000"), HasSubstr("smaller --tick"));
  EXPECT_THAT(output_of(command + "1"), HasSubstr("larger --tick"));
  EXPECT_THAT(output_of("run --workload zipf --frames 16"), Not(HasSubstr("hint")));
}

TEST(Policies, EachSchemeCountsItsOwnCosts) {
  const auto scheme = [](const std::string& policy) {
    return run("--refs 1,2,1,3 --frames 2 --policy " + policy)["scheme"];
  };
  EXPECT_EQ(scheme("lru:bits=10")["state_bits"], 2 * 10 + 10);
  EXPECT_EQ(scheme("aging")["state_bits"], 2 * 9);
  EXPECT_EQ(scheme("aging:hw=none")["memory_bits"], 2 * 8);
  EXPECT_EQ(scheme("lru:hw=pte")["memory_writes"], 4 + 3);
  EXPECT_EQ(scheme("lru:hw=pte")["memory_reads"], 2);
  EXPECT_EQ(scheme("lru:hw=pte")["stall_cycles"], 4 * 31);
}

}  // namespace
}  // namespace pagewave::test
