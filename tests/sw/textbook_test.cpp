#include <fmt/format.h>

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

std::uint64_t book_faults(const std::string& refs, const std::string& policy, int frames) {
  return faults(fmt::format("--refs {} --policy {} --frames {}", refs, policy, frames));
}

TEST(Textbook, SilberschatzString) {
  EXPECT_EQ(book_faults(kSilberschatz, "opt", 3), 9);
  EXPECT_EQ(book_faults(kSilberschatz, "lru", 3), 12);
  EXPECT_EQ(book_faults(kSilberschatz, "fifo", 3), 15);
}

TEST(Textbook, BeladysAnomaly) {
  EXPECT_EQ(book_faults(kBelady, "fifo", 3), 9);
  EXPECT_EQ(book_faults(kBelady, "fifo", 4), 10);
}

TEST(Textbook, StallingsClock) {
  EXPECT_EQ(book_faults("2,3,2,1,5,2,4,5,3,2,5,2", "clock", 3), 8);
  EXPECT_EQ(book_faults("2,3,2,1,5,2,4,5,3,2,5,2", "second-chance", 3), 8);
}

TEST(Paging, OnlyModifiedVictimsAreWrittenAndNothingAtTheEnd) {
  const auto result = run("--refs 1w,2,1,2,3w --frames 1");
  EXPECT_EQ(result["writebacks"], 1);
  EXPECT_EQ(result["compulsory_faults"], 3);
  EXPECT_EQ(result["capacity_faults"], 2);
}

TEST(Paging, ROnLoadZeroGivesANewPageNoSecondChance) {
  EXPECT_EQ(book_faults("1,2,1,3,1", "clock", 2), 4);
  EXPECT_EQ(book_faults("1,2,1,3,1", "clock --r-on-load 0", 2), 3);
}

TEST(Paging, OnlyOptAndTieLruAskTheBench) {
  EXPECT_EQ(run("--refs 1 --policy opt")["used_oracle"], true);
  EXPECT_EQ(run("--refs 1 --policy aging:tie=lru")["used_oracle"], true);
  EXPECT_EQ(run("--refs 1 --policy aging:tie=clean")["used_oracle"], false);
}

}  // namespace
}  // namespace pagewave::test
