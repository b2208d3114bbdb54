#include "hw/tlb/tlb.h"

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

constexpr Pte kCachedLeaf = pte::make(7, pte::kValid | pte::kRead | pte::kUser | pte::kReferenced);

// Touches the pages in turn and returns the page in each slot.
std::vector<std::uint64_t> contents_after(const TlbConfig& config,
                                          const std::vector<std::uint64_t>& pages) {
  TlbArray array(config, Geometry());
  for (const std::uint64_t page : pages) {
    const TlbSlot slot = array.find(Page{page}, Asid{});
    if (slot == TlbArray::kNoSlot) {
      array.fill(Page{page}, Asid{}, kCachedLeaf, 0);
    } else {
      array.note_hit(slot);
    }
  }
  std::vector<std::uint64_t> held;
  for (const TlbEntry& entry : array.entries()) held.push_back(raw(entry.page));
  return held;
}

TEST(TlbArray, EachPolicyChoosesItsOwnVictim) {
  const std::vector<std::uint64_t> pages = {1, 2, 3, 4, 1, 5};
  EXPECT_THAT(contents_after({1, 4, TlbPolicy::kLru}, pages), ElementsAre(1, 5, 3, 4));
  EXPECT_THAT(contents_after({1, 4, TlbPolicy::kFifo}, pages), ElementsAre(5, 2, 3, 4));
  EXPECT_THAT(contents_after({1, 4, TlbPolicy::kPlru}, pages), ElementsAre(1, 2, 5, 4));
}

TEST(TlbArray, RandomReachesEveryWay) {
  std::vector<std::uint64_t> pages;
  for (std::uint64_t page = 1; page < 60; ++page) pages.push_back(page);
  EXPECT_THAT(contents_after({1, 3, TlbPolicy::kRandom, 9}, pages), testing::Each(testing::Gt(3)));
}

TEST(TlbArray, SetIsThePageModuloTheSets) {
  EXPECT_THAT(contents_after({3, 1}, {3, 4, 5, 7}), ElementsAre(3, 7, 5));
}

TEST(TlbArray, EmptyWayIsFilledFirst) {
  for (const TlbPolicy policy :
       {TlbPolicy::kLru, TlbPolicy::kPlru, TlbPolicy::kFifo, TlbPolicy::kRandom}) {
    TlbArray array({1, 4, policy}, Geometry());
    for (std::uint64_t page = 0; page < 4; ++page) array.fill(Page{page}, Asid{}, kCachedLeaf, 0);
    array.fence({true, VirtualAddress{0x2000}, true, Asid{}});
    EXPECT_EQ(array.fill(Page{9}, Asid{}, kCachedLeaf, 0), TlbSlot{2});
  }
}

class TlbPins : public testing::Test {
 protected:
  static constexpr TranslateRequest kLoad{true, VirtualAddress{0x5000}, Access::kLoad};
  static constexpr FenceRequest kFenceAll{{}, true};
  static constexpr Refill kRefill{true, false, kCachedLeaf, 0};

  const Tlb::Outputs& edge(TranslateRequest req, FenceRequest fence, Refill refill) {
    tlb_.clock({req, {}, fence, true, refill});
    return tlb_.outputs();
  }

  void start_walk() {
    ASSERT_TRUE(edge(kLoad, {}, {}).walk.valid);
    ASSERT_FALSE(edge({}, {}, {}).req_ready);
  }

  Tlb tlb_{{}, Geometry()};
};

TEST_F(TlbPins, FenceInTheCycleOfTheRefillWins) {
  start_walk();
  const Tlb::Outputs out = edge({}, kFenceAll, kRefill);
  EXPECT_FALSE(out.rsp.valid);
  EXPECT_TRUE(out.walk.valid);
  EXPECT_EQ(tlb_.array().find(Page{5}, Asid{}), TlbArray::kNoSlot);
}

TEST_F(TlbPins, FenceDuringTheWalkMakesItWalkOnceMore) {
  start_walk();
  edge({}, kFenceAll, {});
  EXPECT_TRUE(edge({}, {}, kRefill).walk.valid);
  edge({}, {}, {});
  EXPECT_EQ(edge({}, {}, kRefill).rsp,
            (TranslateResponse{true, false, false, PhysicalAddress{0x7000}}));
}

TEST_F(TlbPins, FenceInTheCycleOfALookupWins) {
  start_walk();
  edge({}, {}, kRefill);
  EXPECT_TRUE(edge(kLoad, {}, {}).rsp.hit);
  EXPECT_FALSE(edge(kLoad, kFenceAll, {}).rsp.valid);
}

TEST_F(TlbPins, ResetEmptiesItMidWalk) {
  start_walk();
  edge({}, {}, kRefill);
  tlb_.reset();
  start_walk();
  tlb_.reset();
  EXPECT_TRUE(tlb_.outputs().req_ready);
}

}  // namespace
}  // namespace pagewave::test
