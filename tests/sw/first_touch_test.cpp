// --first-touch zero, the cost of the OS's instructions, and --memory. The cycles are those of
// docs/timing.md.
#include "tests/support/engines.h"
#include "tests/support/generators.h"

namespace pagewave::test {
namespace {

TEST(FirstTouch, FirstEvictionWritesWhateverMSays) {
  const auto result = run("--refs 1,2,1,2,1w,2 --frames 1 --first-touch zero");
  EXPECT_EQ(result["compulsory_faults"], 2);
  EXPECT_EQ(result["capacity_faults"], 4);
  EXPECT_EQ(result["writebacks"], 3);
}

TEST(FirstTouch, PolicySeesOnlyTheRealMBit) {
  EXPECT_EQ(faults("--refs 1w,2,3,1 --frames 2 --policy enhanced-clock --first-touch zero"), 3);
}

TEST(FirstTouch, ReadAheadReadsOnlyWhatIsOnTheDisk) {
  const auto result = run("--refs 1,2,5,6,7,8,1 --frames 4 --read-ahead 3 --first-touch zero");
  EXPECT_EQ(result["read_ahead_pages"], 1);
}

TEST(FirstTouch, CleanerAndClustersSaveZeroedPages) {
  EXPECT_EQ(run("--refs 1,2,3 --frames 4 --clean 4 --first-touch zero")["cleaned_pages"], 3);
  const auto clustered = run("--refs 1,2,3,7,8,9 --frames 3 --cluster 3 --first-touch zero");
  EXPECT_EQ(clustered["clustered_pages"], 2);
  EXPECT_EQ(clustered["writebacks"], 3);
}

TEST(FirstTouch, ProcessKeepsTheCpu) {
  const auto result = run("--refs 1,2,3 --processes 2 --first-touch zero");
  EXPECT_EQ(result["context_switches"], 1);
  EXPECT_EQ(result["cycle_breakdown"]["disk_wait"], 0);
}

RC_GTEST_PROP(FirstTouch, ChangesNoFaultOfOneProcess, ()) {
  const std::string options =
      any_workload() + any_memory() + any_hardware() + " --engine fast --policy " +
      any_of({"lru", "opt", "clock", "aging", "nru", "working-set-exact:k=5:trim=1"});
  RC_ASSERT(faults(options + " --first-touch zero") == faults(options));
}

RC_GTEST_PROP(FirstTouch, LosesNoDataAndEnginesAgree, ()) {
  const std::string options =
      fmt::format("{}{}{} --frames {} --policy {} --first-touch zero", any_workload(), any_os(),
                  any_hardware(), any_from(4, 12), any_of({"lru", "clock", "wsclock:tau=9"}));
  RC_ASSERT(counters(run(options + " --engine fast")) == counters(run(options)));
}

class FaultTiming : public OnEachEngine {
 protected:
  static constexpr int kTrap = 101;
  static constexpr int kDisk = 5003;

  static int cycles(const std::string& arguments) {
    return run(fmt::format("--frames 3 --policy fifo --trap-latency {} --disk-latency {} {}{}",
                           kTrap, kDisk, arguments, engine()))["cycles"];
  }
};

RUN_ON_EACH_ENGINE(FaultTiming);

TEST_P(FaultTiming, ZeroingReplacesTheReadAndItsInterrupt) {
  const int without_read = cycles("--refs 1") - kDisk - kTrap - 1;
  EXPECT_EQ(cycles("--refs 1 --first-touch zero"), without_read + 4096 / 16);
  EXPECT_EQ(cycles("--refs 1 --first-touch zero --zero-rate 1000"), without_read + 5);
}

TEST_P(FaultTiming, ZeroingWaitsForTheVictimsWrite) {
  const auto last_fault = [](const std::string& options) {
    return cycles("--refs 1w,2,3,4 " + options) - cycles("--refs 1w,2,3 " + options);
  };
  EXPECT_EQ(last_fault("--first-touch zero"), last_fault("") - kDisk + 4096 / 16);
}

TEST_P(FaultTiming, HandlerIsPaidOnEveryFault) {
  EXPECT_EQ(cycles("--refs 1,2,1 --fault-latency 1us"), cycles("--refs 1,2,1") + 2 * 1000);
  EXPECT_EQ(cycles("--refs 1,1w --rm trap --fault-latency 7"),
            cycles("--refs 1,1w --rm trap") + 3 * 7);
}

TEST_P(FaultTiming, PolicyIsPaidForAllThatItReads) {
  const auto added = [](const std::string& policy) {
    const std::string options = "--refs 1,2,3,1,4 --policy " + policy;
    return cycles(options + " --scan-latency 7") - cycles(options);
  };
  EXPECT_EQ(added("fifo"), 0);
  EXPECT_EQ(added("lru"), 0);  // it searches on chip
  EXPECT_EQ(added("clock"), 4 * 7);
  EXPECT_EQ(added("lru:search=os"), 3 * 7);
  EXPECT_EQ(added("lru:hw=pte"), 3 * 7);
  EXPECT_EQ(added("lru:hw=log"), 4 * 7);  // the last reference is still in the log
}

TEST(PagesScanned, AreThePtesThatAPolicyFindsFromTheirFrames) {
  const auto scheme = [](const std::string& options) {
    return run("--refs 1,2,1,3 --frames 2 " + options)["scheme"];
  };
  EXPECT_EQ(scheme("--policy clock")["pages_scanned"], 3);
  EXPECT_EQ(scheme("--policy clock --warm-up 3")["pages_scanned"], 3);
  EXPECT_EQ(run("--refs 1,2,3,3 --frames 2 --policy clock --warm-up 3")["scheme"]["pages_scanned"],
            0);
  EXPECT_EQ(scheme("--policy fifo --r-on-load 0")["pages_scanned"], 0);
  EXPECT_EQ(scheme("--policy lru:hw=pte")["pages_scanned"], 0);
  const auto walks_tables = scheme("--policy mglru");
  EXPECT_LT(walks_tables["pages_scanned"], walks_tables["memory_reads"]);
}

TEST(MemoryOption, IsAnotherWayToGiveFrames) {
  EXPECT_EQ(run("--refs 1,2,3,1 --memory 8K"), run("--refs 1,2,3,1 --frames 2"));
  EXPECT_EQ(run("--refs 1 --memory 4G --page-size 4M")["config"]["frames"], 1024);
  EXPECT_EQ(output_of("sweep --workload zipf:refs=500 --memory 8K..32K --csv"),
            output_of("sweep --workload zipf:refs=500 --frames 2..8 --csv"));
}

TEST(MemoryOption, RefusesWhatIsNoNumberOfFrames) {
  EXPECT_THAT(refusal_of("run --refs 1 --memory 8K --frames 2"), HasSubstr("Drop one"));
  EXPECT_THAT(refusal_of("run --refs 1 --memory 6K"), HasSubstr("whole number of pages"));
  EXPECT_THAT(refusal_of("run --refs 1 --memory 8G"), HasSubstr("to 4 GiB"));
}

TEST(MemoryOption, CommandLineWinsOverAFile) {
  put_file("frames.toml", "frames = 5");
  put_file("memory.toml", "memory = '1M'");
  EXPECT_EQ(run("--refs 1 --config frames.toml --memory 8K")["config"]["frames"], 2);
  EXPECT_EQ(run("--refs 1 --config memory.toml --frames 3")["config"]["frames"], 3);
}

}  // namespace
}  // namespace pagewave::test
