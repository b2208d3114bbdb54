// Scheduling, allocation, admission and the ends of processes.
#include <fmt/format.h>

#include "tests/support/engines.h"
#include "tests/support/generators.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

std::vector<std::uint64_t> of_each(const nlohmann::json& result, const std::string& key) {
  std::vector<std::uint64_t> values;
  for (const auto& process : result["processes"]) values.push_back(process[key]);
  return values;
}

TEST(Processes, OneRunsWhileAnotherWaitsForTheDisk) {
  const std::string program = "--workload loop:pages=20:refs=20:gap=100000 --frames 64";
  const auto alone = run(program);
  const auto pair = run(program + " --processes 2 --quantum 1000000");
  EXPECT_THAT(of_each(pair, "page_faults"), ElementsAre(20, 20));
  EXPECT_LT(alone["cpu_utilisation"], 0.6);
  EXPECT_GT(pair["cpu_utilisation"], 0.95);
}

TEST(Processes, TakeTurnsByTheQuantum) {
  output_of(
      "run --workload loop:pages=1:refs=6 --processes 2 --quantum 3 --disk-latency 0 --events "
      "e.csv");
  const std::string order = shell("tail -n +2 e.csv | cut -d, -f2 | tr -d '\\n'").out;
  EXPECT_EQ(order, "000111000111");
}

TEST(Processes, AsidsKeepTheTlbWarmAndAFlushDoesNot) {
  const std::string pair =
      "--workload loop:pages=4:refs=400 --processes 2 --quantum 40 --disk-latency 0";
  EXPECT_EQ(run(pair)["tlb_misses"], 8);
  const auto flushed = run(pair + " --asids 1");
  EXPECT_GE(flushed["tlb_misses"], 4 * 2 * 9);
  EXPECT_GE(flushed["asid_reuses"], flushed["context_switches"].get<int>() - 1);
}

TEST(Processes, ExitFreesFramesAndSwap) {
  // The loop has ended by the time that the other needs all of memory and swap.
  const auto result =
      run("--refs 0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0w,1w,2w,3w,4w,5w --workload "
          "loop:pages=5:refs=5:writes=100 --frames 4 --swap 2 --disk-latency 0 --quantum 1 "
          "--policy lru");
  EXPECT_EQ(result["killed_processes"], 0);
  EXPECT_THAT(of_each(result, "writebacks"), ElementsAre(2, 2));
}

TEST(Processes, PidTraceKeepsItsOrderAndSharesGoByPid) {
  put_file("t", "0x1000 R 9\n0x1000 R 4\n0x2000 R 9\n0x2000 R 4\n0x1000 R 9\n0x1000 R 4\n");
  const auto result = run("t --third-field pid --frames 3 --shares 1:2 --policy opt");
  EXPECT_EQ(result["processes"][0]["name"], "pid 4");
  EXPECT_THAT(of_each(result, "page_faults"), ElementsAre(3, 2));
  EXPECT_EQ(result["context_switches"], 5);
}

TEST(Allocation, LocalScopeGivesEachProcessTheFaultsOfItsShareAlone) {
  for (const std::string policy :
       {"fifo", "clock", "lru", "lru:hw=list", "lru:hw=matrix", "lru:hw=pte", "lfu:tie=lru"}) {
    const auto both = run(
        "--workload zipf:refs=900 --processes 2 --frames 17 --shares 1:3 --quantum 50 --policy " +
        policy);
    EXPECT_THAT(
        of_each(both, "page_faults"),
        ElementsAre(faults("--workload zipf:refs=900 --frames 5 --policy " + policy),
                    faults("--workload zipf:refs=900 --frames 12 --seed 2 --policy " + policy)))
        << policy;
  }
}

TEST(Allocation, ProportionalSharesFollowThePagesTouched) {
  const std::string both =
      "--workload loop:pages=4:refs=400 --workload loop:pages=12:refs=400 --frames 16";
  EXPECT_EQ(faults(both + " --shares proportional"), 16U);
  EXPECT_EQ(faults(both + " --shares equal"), 404U);
}

TEST(Allocation, FaultFrequencyGrowsAndShrinksAShare) {
  const std::string pff = " --frames 8 --allocation pff --pff-grow 3 --pff-shrink 5";
  EXPECT_EQ(run("--refs 1,2,3,4,1,2,3,4" + pff)["evictions"], 0);
  EXPECT_EQ(run("--refs 1,2,3,3,3,3,4" + pff)["evictions"], 1);
  EXPECT_EQ(run("--refs 1,2,3,3,3,3,3,3,3,4" + pff)["evictions"], 2);
}

TEST(Allocation, WorkingSetGivesUpThePagesOfAnOldPhase) {
  const auto result =
      run("--workload phases:pages=9000:set=8:length=1000 --frames 100 --allocation working-set "
          "--ws-window 200");
  EXPECT_EQ(result["page_faults"], 80);
  EXPECT_GE(result["evictions"], 64);
}

TEST(Thrashing, UtilisationRisesThenCollapsesUnlessAdmissionStepsIn) {
  std::map<std::pair<int, bool>, double> busy;
  for (const auto& point :
       json_lines(output_of("sweep --json --config " + source_path("examples/thrashing.toml")))) {
    busy[{point["config"]["processes"], point["config"]["admission"]}] = point["cpu_utilisation"];
  }
  EXPECT_GT(busy.at({5, false}), busy.at({1, false}) + 0.2);
  EXPECT_LT(busy.at({12, false}), 0.3);
  EXPECT_GT(busy.at({12, true}), 0.8);
}

TEST(Thrashing, PrepagingSparesAResumedProcessItsFaults) {
  const std::string crowd =
      "--workload loop:pages=10:refs=5000 --processes 3 --frames 25 --admission --ws-window 100 "
      "--quantum 100";
  const auto on_demand = run(crowd);
  const auto prepaged = run(crowd + " --prepage");
  EXPECT_GT(on_demand["suspensions"], 0);
  EXPECT_GT(prepaged["prepaged_pages"], 0);
  EXPECT_LT(prepaged["page_faults"], on_demand["page_faults"]);
}

TEST(Thrashing, SuspendedProcessResumesOnceItFitsThoughNoQuantumEnds) {
  // The first starts with 16 pages, and then needs few but faults often.
  std::string greedy = "0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15";
  for (int index = 0; index < 4000; ++index) greedy += "," + std::to_string(100 + index / 50);
  const auto result = run("--refs " + greedy +
                          " --workload loop:pages=10:refs=100 --frames 18 --admission --ws-window "
                          "100 --allocation working-set");
  EXPECT_GT(result["processes"][1]["suspensions"], 0);
  EXPECT_LT(result["processes"][1]["last_ran"], result["processes"][0]["last_ran"]);
}

TEST(Processes, TakeTurnsAtTooFewFrames) {
  const auto ends =
      of_each(run("--workload uniform:pages=2000:refs=200 --processes 5 --frames 2"), "last_ran");
  EXPECT_GT(*std::min_element(ends.begin(), ends.end()),
            *std::max_element(ends.begin(), ends.end()) / 10 * 9);
}

class ProcessRaces : public OnEachEngine {};
RUN_ON_EACH_ENGINE(ProcessRaces);

TEST_P(ProcessRaces, FullSwapKillsTheLargestWithItsReadsInFlight) {
  const auto result = run(
      "--workload loop:pages=2:refs=3000:writes=100 --workload loop:pages=90:refs=900:writes=100 "
      "--policy fifo --frames 8 --swap 12 --read-ahead 2 --quantum 5" +
      engine());
  EXPECT_EQ(result["processes"][0]["references"], 3000);
  EXPECT_EQ(result["processes"][1]["ending"], "out_of_memory");
}

TEST_P(ProcessRaces, ExitLeavesReadsInFlightWhoseFramesComeBack) {
  const auto result =
      run("--refs 0 --workload loop:pages=8:refs=800 --policy fifo --frames 8 --read-ahead 5" +
          engine());
  EXPECT_EQ(result["processes"][0]["read_ahead_used"], 0);
  EXPECT_LT(result["processes"][1]["page_faults"], 9);
}

TEST_P(ProcessRaces, MoreProcessesThanFramesAllFinish) {
  const auto result =
      run("--workload uniform:pages=5:refs=30:writes=50 --processes 40 --frames 2 --asids 3 "
          "--policy fifo" +
          engine());
  EXPECT_EQ(result["references"], 40 * 30);
}

TEST_P(ProcessRaces, ViolationEndsOnlyItsProcess) {
  put_file("t",
           "0x1000 R 1\n0x1000 R 2\n0x1ff8 W 1\n0x2000 W 2\n0x2000 R 1\n0x3000 R 3\n0x3000 I "
           "3\n0x1000 I 2\n");
  for (const std::string rm : {"hardware", "trap", "emulate"}) {
    const auto result =
        run("t --third-field pid --read-only 0x1000-0x2000 --no-execute 0x3004-0x3008 --policy opt "
            "--rm " +
            rm + engine());
    EXPECT_THAT(of_each(result, "references"), ElementsAre(1, 3, 1));
    EXPECT_EQ(result["processes"][0]["violation"]["address"], "0x1ff8");
    EXPECT_EQ(result["processes"][1]["ending"], "finished");
    EXPECT_EQ(result["processes"][2]["violation"]["access"], "fetch");
  }
}

TEST(Processes, DiskInterruptCutsARunOfHitsShortOnTheFastEngine) {
  // The cleaner's writes start at the interrupt, so a late one moves the next read.
  const std::string busy =
      "--workload loop:pages=2:refs=9000:writes=100 --workload loop:pages=9:refs=9 --clean 9 "
      "--disk-latency 900 --quantum 800";
  EXPECT_EQ(counters(run(busy)),
            counters(nlohmann::json::parse(output_of("run --json --engine fast " + busy))));
}

TEST(Processes, MaskedSearchesMatchTheRtlInLockstep) {
  NEEDS_TOOL("verilator");
  const std::string three =
      "--workload zipf:refs=500:writes=30 --processes 3 --frames 8 --tlb-entries 4 --scope local "
      "--quantum 20 --asids 2 --pool 1 --policy aging";
  EXPECT_EQ(counters(run(three + " --lockstep")), counters(run(three + " --engine fast")));
}

TEST(Processes, WhatCannotWorkIsRefused) {
  put_file("pids", "0x1000 R 1\n0x1000 R 2\n");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"--refs 1 --processes 2 --policy opt", "timing decides"},
      {"--refs 1 --processes 3 --frames 2 --scope local", "--scope global"},
      {"--refs 1 --processes 3 --shares 1:2", "one for each"},
      {"--refs 1 --processes 2 --shares 999:1", "no frame"},
      {"--refs 1 --workload loop --processes 200", "limit is 256"},
      {"--refs 1 --pool 4:2", "LOW:HIGH"},
      {"--refs 1 --read-only 0x2000", "0x1000-0x3000"},
      {"--refs 1 --prepage", "--admission"},
      {"pids --third-field pid --admission", "order"},
      {"pids --third-field pid --processes 2", "alone"}};
  for (const auto& [arguments, mend] : cases)
    EXPECT_THAT(refusal_of("run " + arguments), HasSubstr(mend));
}

RC_GTEST_PROP(Processes, EnginesAgreeAndNoDataIsLostWhateverTheOsDoes, ()) {
  const std::string policy = any_policy();
  RC_PRE(policy != "opt");
  const std::string arguments =
      fmt::format("{} --policy {} --frames {} --tick {} --r-on-load {}{}{}", any_workload(), policy,
                  any_from(4, 16), any_from(1, 40), any_from(0, 1), any_hardware(), any_os());
  RC_LOG() << arguments;
  const auto checked = counters(run(arguments));
  // Without the scoreboard, so that the short cut for hits is taken.
  RC_ASSERT(checked ==
            counters(nlohmann::json::parse(output_of("run --json --engine fast" + arguments))));
}

}  // namespace
}  // namespace pagewave::test
