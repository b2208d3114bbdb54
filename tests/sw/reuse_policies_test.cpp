// S3-FIFO and CLOCK-Pro, which keep the pages that are used again, and know of that from R alone.
#include <algorithm>
#include <array>
#include <random>

#include "tests/support/victims.h"

namespace pagewave::test {
namespace {

constexpr std::array kReusePolicies = {"s3fifo", "clock-pro"};

std::uint64_t faults_on(const std::vector<std::uint64_t>& pages, int frames,
                        const std::string& policy) {
  put_file("pages.txt", fmt::format("{}\n", fmt::join(pages, "\n")));
  return faults(fmt::format("pages.txt --format pages --engine fast --frames {} --policy {}",
                            frames, policy));
}

// The row of --steps for each reference.
std::vector<std::string> step_rows(const std::string& arguments) {
  const std::string output = output_of("run --steps " + arguments);
  std::vector<std::string> rows;
  for (const std::string_view line : split(output, '\n')) {
    if (line.find(" FAULT ") != line.npos || line.find(" hit ") != line.npos)
      rows.emplace_back(line.substr(0, line.find(':')));  // without the reason for the victim
  }
  return rows;
}

std::size_t times_in(const std::string& text, const std::string& word) {
  std::size_t times = 0;
  for (std::size_t at = text.find(word); at != text.npos; at = text.find(word, at + 1)) ++times;
  return times;
}

// A loop, mixed with skewed draws whose favourites move. No page comes twice in a row, because the
// simulator of CLOCK-Pro's author would ignore the second.
std::vector<std::uint64_t> string_for_peers() {
  std::minstd_rand draw;
  std::vector<std::uint64_t> pages;
  while (pages.size() < 6000) {
    const std::uint64_t time = pages.size();
    std::uint64_t page = 1000 + time / 4 % 150;
    if (time % 4 != 0) {
      const std::uint64_t number = draw();
      page = number % (1 + draw() % 200) + time / 1500 * 40;
    }
    if (pages.empty() || page != pages.back()) pages.push_back(page);
  }
  return pages;
}

std::vector<std::uint64_t> faults_as_peers_count(const std::string& policy) {
  std::vector<std::uint64_t> counts;
  for (const int frames : {20, 60, 150, 300})
    counts.push_back(faults_on(string_for_peers(), frames, policy + ":window=0 --r-on-load 0"));
  return counts;
}

// 1 is used again in memory, and 2 while it is a ghost. Both then outlast the pages used once.
TEST(S3Fifo, AReusedPageAndAGhostJoinTheMainQueue) {
  EXPECT_EQ(victims("1,2,3,4,1,5,2,6,7,8,9", "s3fifo", 4), "2 3 4 5 6 7");
}

// 1, 2 and 3 come back as ghosts and empty the small queue. 1 is used again, so 2 goes.
TEST(S3Fifo, TheMainQueueGivesASecondChance) {
  EXPECT_EQ(victims("1,2,3,4,1,2,3,1,5", "s3fifo"), "1 2 3 4 2");
}

// 1 and 2 join the main queue, and leave the small one half of the frames.
TEST(S3Fifo, TheMainQueueYieldsWhenTheSmallOneIsUnderItsShare) {
  EXPECT_EQ(victims("1,2,3,4,1,2,5,6", "s3fifo:small=50", 4), "3 4");
  EXPECT_EQ(victims("1,2,3,4,1,2,5,6", "s3fifo:small=75", 4), "3 1");
}

// From libCacheSim's S3FIFO.c at aa0fc40, with move-to-main-threshold=1 and its count capped at 1.
TEST(S3Fifo, FaultsAsLibCacheSimDoes) {
  EXPECT_THAT(faults_as_peers_count("s3fifo"), ElementsAre(4950, 3593, 2222, 786));
}

// 1 and 2 start hot. 3 comes back while on test, and they turn cold and leave before it.
TEST(ClockPro, APageThatComesBackOnTestTurnsHot) {
  EXPECT_EQ(victims("1,2,3,4,5,3,6,7,8,9", "clock-pro", 4), "3 4 5 1 2 6");
}

// The same, but 1 and 2 were used since. The hot hand passes them and 3, which stays cold.
TEST(ClockPro, HotPagesInUseKeepTheirPlaces) {
  EXPECT_EQ(victims("1,2,3,4,1,2,5,3,6,7", "clock-pro", 4), "3 4 5 3");
}

// From Song Jiang's clock-pro.c of 2005, with its fixed 5% of cold pages. It evicts a cold page
// whose test is over even if R is set, and was changed to spare that page, as the paper does.
// Unchanged, it gives 4927, 3542, 2150 and 752.
TEST(ClockPro, FaultsAsItsAuthorsSimulatorDoes) {
  EXPECT_THAT(faults_as_peers_count("clock-pro:cold=5"), ElementsAre(4926, 3549, 2148, 745));
}

TEST(ClockPro, KeepsMostOfALoopThatClockLoses) {
  const std::string loop = "--workload loop:pages=110:refs=4400 --frames 100 --policy ";
  EXPECT_EQ(faults(loop + "clock"), 4400);
  // 95 pages stay hot, so after the first turn only the other 15 fault.
  EXPECT_EQ(faults(loop + "clock-pro"), 110 + 39 * 15);
}

// Each page is used twice, ten new pages apart, which is too far for 5% of the frames.
TEST(ClockPro, TheColdShareGrowsAndShrinks) {
  std::vector<std::uint64_t> pages;
  for (std::uint64_t page = 10; page < 1000; ++page) pages.insert(pages.end(), {page, page - 10});
  EXPECT_GT(faults_on(pages, 40, "clock-pro:cold=5"), 1800);
  EXPECT_LT(faults_on(pages, 40, "clock-pro"), 1200);

  // In a loop the tests end without a use, and the frames go back to hot pages.
  const std::uint64_t before = faults_on(pages, 40, "clock-pro");
  for (std::uint64_t use = 0; use < 5000; ++use) pages.push_back(2000 + use % 50);
  EXPECT_LT(faults_on(pages, 40, "clock-pro") - before, 2000);
}

// Ten pages are used between scans, of which every second is longer than the memory. A scan uses
// each of its pages three times in a row, as a program would.
TEST(ReusePolicies, ResistAScanOnlyIfTheLoadIsNotTakenForAReuse) {
  std::vector<std::uint64_t> pages;
  std::uint64_t scanned = 100;
  for (int round = 0; round < 10; ++round) {
    for (const int scan : {1, 99}) {
      for (std::uint64_t page = 0; page < 10; ++page) pages.push_back(page);
      for (int step = 0; step < scan; ++step) pages.insert(pages.end(), 3, scanned++);
    }
  }
  for (const std::string policy : kReusePolicies) {
    EXPECT_EQ(faults_on(pages, 40, policy), 10 + 1000) << policy;
    EXPECT_GT(faults_on(pages, 40, policy + ":window=0"), 10 + 1000) << policy;
  }
}

// 1 is used after one more load, which is re-use only for the shorter window.
TEST(ReusePolicies, AUseInsideTheWindowDoesNotCount) {
  EXPECT_EQ(victims("1,2,1,3,4", "s3fifo:window=1"), "2");
  EXPECT_EQ(victims("1,2,1,3,4", "s3fifo:window=2"), "1");
}

TEST(ReusePolicies, ClearingANewPagesRIsChargedToTheScheme) {
  for (const std::string policy : kReusePolicies) {
    const auto scheme = run("--refs 1,2,3,4 --frames 4 --policy " + policy)["scheme"];
    EXPECT_EQ(scheme["memory_reads"], 3) << policy;
    EXPECT_EQ(scheme["memory_writes"], 3) << policy;
  }
}

// Both have a second chance. Had 2 been taken for a new page, it would have had none.
TEST(ReusePolicies, AGivenStartKeepsItsRBits) {
  put_file("start.toml",
           "[start]\npages = [{page = 1, frame = 0, r = 1}, {page = 2, frame = 1, r = 1}]\n");
  for (const std::string policy : kReusePolicies)
    EXPECT_EQ(victims("3", policy + " --config start.toml", 2), "1") << policy;
}

TEST(ReusePolicies, EveryPageIsInOneQueueAndEachQueueHasOneFront) {
  const auto check = [](const std::string& policy, const char* first, const char* second) {
    for (const std::size_t frames : {1U, 2U, 3U, 8U}) {
      const auto rows = step_rows(
          fmt::format("--workload zipf:pages=16:refs=200 --frames {} --policy {}", frames, policy));
      ASSERT_EQ(rows.size(), 200);
      std::size_t loaded = 0;
      for (const std::string& row : rows) {
        loaded += times_in(row, "FAULT");
        const std::size_t in_first = times_in(row, first);
        const std::size_t in_second = times_in(row, second);
        ASSERT_EQ(in_first + in_second, std::min(loaded, frames)) << row;
        ASSERT_EQ(times_in(row, "<"), (in_first > 0) + (in_second > 0)) << row;
      }
    }
  };
  check("s3fifo", "small", "main");
  check("clock-pro", "cold", "hot");
}

TEST(ReusePolicies, SurviveFullSwapAndFramesThatComeAndGo) {
  for (const std::string policy : kReusePolicies) {
    const std::string three = "--processes 3 --policy " + policy + " --workload ";
    const auto result = run(three + "zipf:pages=12:writes=50 --frames 16 --swap 6");
    EXPECT_GT(result["killed_processes"], 0) << policy;
    EXPECT_LT(result["killed_processes"], 3) << policy;
    for (const char* os : {"--scope local", "--pool 1:8", "--allocation working-set"})
      EXPECT_GT(run(three + "phases:refs=2000:length=200 --frames 24 " + os)["evictions"], 0) << os;
  }
}

}  // namespace
}  // namespace pagewave::test
