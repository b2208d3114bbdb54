// The pool, the cleaner, clusters and read-ahead. The scoreboard watches every run.
#include "tests/support/engines.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

class Buffering : public OnEachEngine {
 protected:
  static nlohmann::json fifo(const std::string& arguments) {
    return run(arguments + " --policy fifo" + engine());
  }
};
RUN_ON_EACH_ENGINE(Buffering);

TEST_P(Buffering, PageOnItsWayOutIsTakenBackAndKeepsALaterStore) {
  // The fault on 3 starts the write of 1, which is still queued when 1 is stored to again.
  const auto result = fifo("--refs 1w,2,3,1w,4,5,6,7,1 --frames 3 --pool 1");
  EXPECT_EQ(result["reclaims"], 1);
  EXPECT_EQ(result["page_faults"], 8);
  EXPECT_EQ(result["writebacks"], 2);
}

TEST_P(Buffering, PoolIsRefilledFromItsLowMarkToItsHigh) {
  EXPECT_EQ(fifo("--refs 1,2,3,4,5,6 --frames 8 --pool 2:5")["evictions"], 0);
  EXPECT_EQ(fifo("--refs 1,2,3,4,5,6,7 --frames 8 --pool 2:5")["evictions"], 4);
}

TEST_P(Buffering, StoreToAPageBeingCleanedIsWrittenAgain) {
  const auto result = fifo("--refs 1w,2,1w,3,1 --frames 2 --clean 2");
  EXPECT_EQ(result["cleaned_pages"], 1);
  EXPECT_EQ(result["writebacks"], 2);
}

TEST_P(Buffering, CleanerHidesWritesBehindTheProgramsWork) {
  const std::string slow = "--workload loop:pages=9:refs=90:writes=100:gap=100000 --frames 4";
  EXPECT_LT(fifo(slow + " --clean 4")["cycles"].get<double>(),
            0.75 * fifo(slow)["cycles"].get<double>());
}

TEST_P(Buffering, ClusterPositionsTheDiskOnce) {
  const std::string writes = "--refs 1w,2w,3w,4w,11,21,31,41 --frames 4 --disk hdd";
  const auto single = fifo(writes);
  const auto clustered = fifo(writes + " --cluster 4");
  EXPECT_EQ(clustered["clustered_pages"], 3);
  EXPECT_EQ(clustered["writebacks"], single["writebacks"]);
  EXPECT_NEAR(single["cycles"].get<double>() - clustered["cycles"].get<double>(), 3 * 8e6, 1e3);
}

TEST_P(Buffering, ReadAheadSaysHowMuchWasUsed) {
  const auto result = fifo("--refs 0,1,2,9 --read-ahead 3");
  EXPECT_EQ(result["page_faults"], 2);
  EXPECT_EQ(result["read_ahead_pages"], 6);
  EXPECT_EQ(result["read_ahead_used"], 2);
}

TEST(Cleaner, WritesClustersToo) {
  EXPECT_GT(run("--workload loop:pages=200:refs=2000:writes=100 --clean 2 --cluster 8")
                ["clustered_pages"],
            500);
}

TEST(Disk, OptionsOverrideAPreset) {
  const auto config = run("--refs 1 --disk hdd --disk-latency 5")["config"];
  EXPECT_EQ(config["disk_seek"], 8'000'000);
  EXPECT_EQ(config["disk_latency"], 5);
}

}  // namespace
}  // namespace pagewave::test
