// The schemes of docs/schemes.md, on strings short enough to work by hand.
#include "hw/arch/errors.h"
#include "sw/policy/registry.h"
#include "tests/support/victims.h"

namespace pagewave::test {
namespace {

TEST(Schemes, SieveLeavesSurvivorsInPlace) {
  EXPECT_EQ(victims("1,2,3,1,4,5,6", "sieve --r-on-load 0"), "2 3 4");
  EXPECT_EQ(victims("1,2,3,1,4,5,6", "clock --r-on-load 0"), "2 3 1");
}

TEST(Schemes, SieveStartsAtAGivenHand) {
  put_file("start.toml",
           "[start]\nhand = 1\npages = [{page = 1, frame = 0}, {page = 2, frame = 1}, {page = 3, "
           "frame = 2}]\n");
  EXPECT_EQ(victims("4", "sieve --config start.toml"), "2");
}

TEST(Schemes, ArcResistsAScanAndLearnsFromItsGhosts) {
  EXPECT_EQ(victims("1,1,2,2,3,4,5,1,2", "arc"), "3 4");
  EXPECT_EQ(victims("1,1,2,3,4,2,5", "arc"), "2 3 1");
  EXPECT_EQ(victims("1,1,2,3,4,2,5", "arc:ring=1"), "2 3 1");
}

TEST(Schemes, LinuxActivatesAPageFoundUsedTwice) {
  EXPECT_EQ(victims("1,2,3,4,2,5", "linux:batch=1"), "1 3");
  EXPECT_THAT(output_of("run --refs 1,2,3,4,2,5 --frames 3 --policy linux:batch=1 --steps"),
              HasSubstr("2 -- active*"));
}

TEST(Schemes, LinuxActivatesAPageThatComesBackSoon) {
  EXPECT_THAT(
      output_of("run --refs 1,2,3,4,5,6,7,2,3,4,8,5 --frames 6 --policy linux:batch=1 --steps"),
      HasSubstr("5 R- active"));
}

// At the second eviction, 2, 3 and 4 are active and only 6 is not. Below 1 GiB, 2 is then demoted.
TEST(Schemes, LinuxLetsTheActiveListBeThreeTimesAsLongFromOneGibibyte) {
  const auto evicted = [](const std::string& page_size) {
    return victims("1,2,3,4,5,6,2,3,4,7,8", "linux:batch=1 --page-size " + page_size, 5);
  };
  EXPECT_EQ(evicted("128M"), "1 5 2");
  EXPECT_EQ(evicted("256M"), "1 5 6");
}

TEST(Schemes, ReclaimFreesABatchAndPaysForEachPte) {
  const auto result = run("--refs 1,2,3,4,5,6 --frames 3 --policy linux");
  EXPECT_EQ(result["evictions"], 3);
  EXPECT_EQ(result["scheme"]["memory_reads"], 2 * 3);  // one turn marks them, and one frees them
  EXPECT_GE(run("--refs 1,2,3,4 --frames 3 --policy mglru")["scheme"]["memory_reads"], 512);
}

TEST(Schemes, MglruKeepsPartOfALoopThatLruLoses) {
  const std::string loop =
      "--workload loop:pages=1100:refs=44000 --frames 1000 --engine fast --policy ";
  EXPECT_EQ(faults(loop + "lru"), 44000);
  EXPECT_LT(faults(loop + "mglru"), 33000);
}

TEST(Schemes, ReclaimKeepsVictimsThatFindNoSwap) {
  for (const std::string policy : {"linux", "mglru", "lru:batch=4"}) {
    const auto result = run(
        "--workload zipf:pages=12:writes=50 --processes 3 --frames 16 --swap 6 --policy " + policy);
    EXPECT_GT(result["killed_processes"], 0) << policy;
    EXPECT_LT(result["killed_processes"], 3) << policy;
  }
}

TEST(Schemes, BatchTakesTheBestScoresAndTheTieRuleDecidesTheLast) {
  const auto result = run("--refs 1,2,3,4,1,5,6,1,4 --frames 4 --policy lru:batch=2");
  EXPECT_EQ(result["page_faults"], 6);
  EXPECT_EQ(result["evictions"], 2);
  const std::string tied = "--refs 1w,2w,3,4,5 --frames 4 --policy ";
  for (const std::string policy : {"aging", "aging:hw=none", "nfu", "lfu"}) {
    EXPECT_EQ(run(tied + policy + ":batch=2")["writebacks"], 2) << policy;
    EXPECT_EQ(run(tied + policy + ":batch=2:tie=clean")["writebacks"], 0) << policy;
  }
}

TEST(Schemes, SampleReadsOnlyItsDraws) {
  const std::string setting = "--workload zipf:pages=300 --frames 100 --policy lru:hw=pte";
  const auto sampled = run(setting + ":search=sample:draws=5");
  EXPECT_EQ(sampled["scheme"]["memory_reads"], 5 * sampled["evictions"].get<int>());
  EXPECT_LT(sampled["page_faults"], faults(setting + ":search=sample:draws=1"));
  EXPECT_EQ(faults(setting + ":search=sample:draws=100"), faults(setting));
}

TEST(Schemes, CachedStampsReachMemoryOnlyWhenPushedOut) {
  const auto writes = [](const std::string& keys) {
    return run("--refs 1,2,1,2,1,2 --policy lru:hw=cached" + keys)["scheme"]["memory_writes"];
  };
  EXPECT_EQ(writes(""), 0);
  EXPECT_EQ(writes(":entries=1:ways=1"), 5);
  EXPECT_EQ(writes(":entries=1:ways=1:every=2"), 2);
}

TEST(Schemes, LogInterruptsWhenFullAndItsFilterLosesOrder) {
  const auto result = run("--refs 1,1,1,1,1,1,1 --policy lru:hw=log:ring=3");
  EXPECT_EQ(result["tracker_events"]["log_interrupts"], 2);
  EXPECT_EQ(result["scheme"]["memory_reads"], 6);
  EXPECT_EQ(
      run("--refs 1,1,1,1,1,1,1 --policy lru:hw=log:ring=3:filter=1")["scheme"]["memory_writes"],
      1);
  EXPECT_EQ(victims("1,2,1,2,3", "lru:hw=log", 2), "1");
  EXPECT_EQ(victims("1,2,1,2,3", "lru:hw=log:filter=2", 2), "2");
}

TEST(Schemes, SenselessKeysAreRefusedWithTheMend) {
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"lru:draws=4", "needs search=sample"},
      {"nfu:draws=4", "needs search=sample"},
      {"lru:search=tree:batch=2", "use search=os"},
      {"lru:hw=list:batch=2", "Drop batch"},
      {"lru:hw=log:search=sample", "means nothing"},
      {"lru:ring=8", "use hw=log"},
      {"lru:hw=cached:entries=12", "power of two"},
      {"arc:filter=3", "power of two"},
      {"aging:hw=sram:search=tree", "no tree"},
      {"aging:hw=none:row=4", "hw=sram"},
      {"working-set-exact:trim=1:batch=2", "Drop batch"}};
  for (const auto& [policy, mend] : refusals)
    EXPECT_THAT(refusal_of("run --refs 1 --policy " + policy), HasSubstr(mend));
}

TEST(Schemes, AUsersPolicyKeepsANameThatABuiltInNowHas) {
  PolicyInfo mine = *parse_policy("fifo").info;
  EXPECT_THROW(register_policy(mine), InputError);
  mine.name = "sieve";
  register_policy(mine);
  EXPECT_EQ(parse_policy("sieve").info->summary, mine.summary);
  EXPECT_THROW(register_policy(mine), InputError);
}

TEST(Schemes, AScanOfAHugeMemoryIsAnnounced) {
  const std::string command = "pagewave run --refs 1 --memory 1G --engine fast --policy ";
  EXPECT_THAT(shell(command + "lru:hw=pte").err, HasSubstr("minutes"));
  EXPECT_THAT(shell(command + "nfu:search=sample").err, HasSubstr("longer --tick"));
  for (const char* quick : {"lru", "lru:hw=pte:search=sample", "lru:hw=pte:batch=1024", "linux"})
    EXPECT_EQ(shell(command + quick).err, "") << quick;
}

}  // namespace
}  // namespace pagewave::test
