#include "tests/support/support.h"

namespace pagewave::test {
namespace {

double hit_rate(const std::string& workload, const std::string& policy, int frames) {
  const auto result =
      run("--workload " + workload + " --policy " + policy + " --frames " + std::to_string(frames));
  return 1 - result["page_faults"].get<double>() / result["references"].get<double>();
}

TEST(Workloads, WithoutLocalityPoliciesAreAlike) {
  for (const char* policy : {"lru", "fifo", "random"}) {
    EXPECT_NEAR(hit_rate("uniform", policy, 40), 0.4, 0.02);
  }
}

TEST(Workloads, OnEightyTwentyLruWins) {
  const double lru = hit_rate("80-20", "lru", 40);
  EXPECT_GT(lru, hit_rate("80-20", "fifo", 40) + 0.04);
  EXPECT_GT(lru, hit_rate("80-20", "random", 40) + 0.04);
}

TEST(Workloads, LoopOnePageTooLongDefeatsLruAndFifo) {
  EXPECT_EQ(hit_rate("loop", "lru", 49), 0);
  EXPECT_EQ(hit_rate("loop", "fifo", 49), 0);
  EXPECT_GT(hit_rate("loop", "random", 49), 0.9);
}

TEST(Workloads, MatrixByColumnsFaultsOnEveryElement) {
  const std::string matrix = "--page-size 512 --frames 127 --workload matrix:rows=128:columns=128";
  EXPECT_EQ(faults(matrix), 128);
  EXPECT_EQ(faults(matrix + ":by=columns"), 128 * 128);
}

TEST(Workloads, PhasesStayWithinTheirSet) {
  EXPECT_LE(faults("--workload phases:pages=900:set=5:length=1000 --frames 5"), 10 * 2 * 5);
}

TEST(Workloads, ZipfGivesItsFirstPageItsShare) {
  run("--workload zipf:pages=4:skew=50 --events events.csv");
  const double weights = 1 + 0.7071 + 0.5774 + 0.5;
  EXPECT_NEAR(std::stod(shell("cut -d, -f5 events.csv | grep -cx 0").out) / 10000, 1 / weights,
              0.015);
}

// These figures pin the generators: a course's model answers must not move.
TEST(Workloads, SeedFixesTheReferences) {
  EXPECT_EQ(faults("--workload zipf:skew=80 --frames 10"), 7328);
  EXPECT_EQ(faults("--workload zipf:skew=80:seed=2 --frames 10"), 7287);
  EXPECT_EQ(faults("--workload zipf:skew=80 --seed 2 --frames 10"), 7287);
}

}  // namespace
}  // namespace pagewave::test
