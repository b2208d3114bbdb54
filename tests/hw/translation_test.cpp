// The mistakes that real MMUs have shipped, as scripts.
#include <fmt/format.h>

#include "hw/arch/pte.h"
#include "tests/support/engines.h"

namespace pagewave::test {
namespace {

using namespace pte;  // NOLINT(google-build-using-namespace): the flags read better bare

constexpr std::uint64_t kUserPage = kValid | kRead | kWrite | kUser;

// Sv39 tables at 0x1000, 0x2000 and 0x3000. The leaf of page 1 is at 0x3008, and the same
// tables also map the page at 0xffffffc000001000.
class Translation : public OnEachEngine {
 protected:
  static std::string poke(std::uint64_t address, std::uint64_t ppn, std::uint64_t flags) {
    return fmt::format("poke {:#x} {:#x}\n", address, raw(make(ppn, flags)));
  }

  static std::string leaf(std::uint64_t flags, std::uint64_t frame = 0x80) {
    return poke(0x3008, frame, flags);
  }

  // The last word of each line printed.
  static std::vector<std::string> answers(const std::string& lines,
                                          const std::string& options = "") {
    put_file("test.script", "mode sv39\nsatp 0x1000 1\n" + poke(0x1000, 2, kValid) +
                                poke(0x1800, 2, kValid) + poke(0x2000, 3, kValid) + lines);
    const std::string printed = output_of("script test.script " + options + engine());
    std::vector<std::string> words;
    for (const std::string_view line : split(trim(printed), '\n')) {
      words.emplace_back(split(line, ' ').back());
    }
    return words;
  }
};

RUN_ON_EACH_ENGINE(Translation);

TEST_P(Translation, StoreThatHitsAnEntryFilledByALoadSetsM) {
  EXPECT_THAT(answers(leaf(kUserPage) + "load 0x1010\npeek 0x3008\nstore 0x1010\npeek 0x3008"),
              ElementsAre("0x80010", "0x20057", "0x80010", "0x200d7"));
}

TEST_P(Translation, AccessThatFaultsSetsNeitherRNorM) {
  EXPECT_THAT(answers(leaf(kValid | kRead | kUser) + "store 0x1000\nfetch 0x1000\npeek 0x3008"),
              ElementsAre("15", "12", "0x20013"));
}

TEST_P(Translation, WalkerLeavesRAndMToTheOsWhenTold) {
  EXPECT_THAT(answers(leaf(kUserPage) + "load 0x1000\n" + leaf(kUserPage | kReferenced) +
                          "load 0x1000\nstore 0x1000\npeek 0x3008",
                      "--rm trap"),
              ElementsAre("13", "0x80000", "15", "0x20057"));
}

TEST_P(Translation, EntryIsStaleUntilFenced) {
  EXPECT_THAT(answers(leaf(kUserPage) + "load 0x1000\n" + leaf(0) +
                      "load 0x1000\nfence va=0x2000\nload 0x1000\nfence va=0x1abc\nload 0x1000"),
              ElementsAre("0x80000", "0x80000", "0x80000", "13"));
}

TEST_P(Translation, InvalidEntryIsNotCached) {
  EXPECT_THAT(answers("load 0x1000\n" + leaf(kUserPage) + "load 0x1000"),
              ElementsAre("13", "0x80000"));
}

TEST_P(Translation, FenceReachesAnUpperHalfAddress) {
  const std::string load = "load 0xffffffc000001000\n";
  EXPECT_THAT(answers(leaf(kUserPage) + load + leaf(0) + "fence va=0x4000001000\n" + load +
                      "fence va=0xffffffc000001000\n" + load),
              ElementsAre("0x80000", "0x80000", "13"));
}

TEST_P(Translation, FenceByAsidSparesGlobalEntries) {
  EXPECT_THAT(answers(leaf(kUserPage | kGlobal) + "load 0x1000\n" + leaf(0) +
                      "fence asid=1\nfence va=0x1000 asid=1\nsatp 0x1000 2\nload 0x1000\n"
                      "fence va=0x1000\nload 0x1000"),
              ElementsAre("0x80000", "0x80000", "13"));
}

TEST_P(Translation, GlobalPointerMakesItsPagesGlobal) {
  EXPECT_THAT(answers(poke(0x2000, 3, kValid | kGlobal) + leaf(kUserPage) + "load 0x1000\n" +
                      leaf(0) + "fence asid=1\nload 0x1000"),
              ElementsAre("0x80000", "0x80000"));
}

TEST_P(Translation, AsidZeroIsNotEveryAsid) {
  EXPECT_THAT(
      answers(leaf(kUserPage) + "load 0x1000\nsatp 0x1000 0\n" + leaf(kUserPage, 0x90) +
              "load 0x1000\n" + leaf(0) + "fence asid=0\nload 0x1000\nsatp 0x1000 1\nload 0x1000"),
      ElementsAre("0x80000", "0x90000", "13", "0x80000"));
}

TEST_P(Translation, PointerWithADUOrAReservedBitFaults) {
  for (const std::uint64_t flag : {kReferenced, kModified, kUser, bit(54), bit(61), bit(63)}) {
    EXPECT_THAT(answers(leaf(kUserPage) + poke(0x2000, 3, kValid | flag) + "load 0x1000"),
                ElementsAre("13"))
        << flag;
  }
}

TEST_P(Translation, ClearingMxrOrSumReachesACachedEntry) {
  EXPECT_THAT(answers(leaf(kValid | kExecute | kUser) +
                      "priv s sum mxr\nload 0x1000\npriv s sum\nload 0x1000\npriv s mxr\n"
                      "load 0x1000\npriv s sum\nfetch 0x1000\npriv u\nfetch 0x1000"),
              ElementsAre("0x80000", "13", "13", "12", "0x80000"));
}

TEST_P(Translation, MisalignedSuperpageFaultsAndStaysUnmarked) {
  EXPECT_THAT(answers(poke(0x2008, 0x201, kUserPage) + "load 0x200000\npeek 0x2008"),
              ElementsAre("13", "0x80417"));
}

TEST_P(Translation, FenceOfOnePageDropsItsSuperpageFromEverySet) {
  EXPECT_THAT(answers(poke(0x2008, 0x400, kUserPage) + "load 0x201008\nload 0x202008\n" +
                          poke(0x2008, 0, 0) + "fence va=0x3ff000\nload 0x201008\nload 0x202008",
                      "--tlb-entries 8 --tlb-ways 2"),
              ElementsAre("0x401008", "0x402008", "13", "13"));
}

TEST_P(Translation, FaultBeforeTheFirstReadNeitherHitsNorJams) {
  EXPECT_THAT(answers(leaf(kUserPage) + "load 0x1000\nload 0x8000001000\nstore 0x1000"),
              ElementsAre("0x80000", "13", "0x80000"));
}

TEST_P(Translation, MissIsCountedOnceThoughTheAccessRestarts) {
  const auto result = run("--refs 1,1w,1 --policy fifo --rm trap" + engine());
  EXPECT_EQ(result["tlb_misses"], 1);
  EXPECT_EQ(result["tlb_hits"], 2);
  EXPECT_EQ(result["soft_faults"], 2);
}

TEST_P(Translation, EvictedPageDoesNotHit) {
  const auto result = run("--refs 1,2,1 --frames 1 --policy fifo" + engine());
  EXPECT_EQ(result["tlb_hits"], 0);
  EXPECT_EQ(result["page_faults"], 3);
}

}  // namespace
}  // namespace pagewave::test
