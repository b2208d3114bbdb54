#include "hw/walker/walker.h"

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

constexpr std::uint64_t kGigapage =
    raw(pte::make(0, pte::kValid | pte::kRead | pte::kWrite | pte::kUser));

TEST(Walk, EntryThatChangesBeforeItIsMarkedIsCheckedAfresh) {
  Walk walk{Geometry(Mode::kSv39)};
  walk.start(VirtualAddress{0}, Access::kStore, {});
  walk.take(kGigapage, {});
  EXPECT_EQ(walk.next_access(), (MemoryRequest{true,
                                               MemoryOp::kCompareAndWrite,
                                               {},
                                               kGigapage | pte::kReferenced | pte::kModified,
                                               kGigapage}));
  walk.take(kGigapage & ~pte::kWrite, {});
  EXPECT_EQ(walk.next_access().op, MemoryOp::kRead);
  walk.take(kGigapage & ~pte::kWrite, {});
  EXPECT_TRUE(walk.result().fault);
}

TEST(Walker, HoldsItsRequestUntilMemoryIsReady) {
  Walker walker{Geometry(Mode::kSv39)};
  walker.clock({{true, VirtualAddress{0x40000000}, Access::kLoad}, {}, false, {}});
  walker.clock({});
  EXPECT_EQ(walker.outputs().pte_req, (MemoryRequest{true, MemoryOp::kRead, PhysicalAddress{8}}));
  walker.clock({{}, {}, true, {}});
  EXPECT_FALSE(walker.outputs().pte_req.valid);
}

TEST(Geometry, PageSizeWidensOnlyTheOffset) {
  EXPECT_EQ(Geometry(Mode::kSv32, 8).address_bits(), 28);
  EXPECT_EQ(Geometry(Mode::kSv57, 30).address_bits(), 64);
  EXPECT_TRUE(Geometry(Mode::kSv57, 30).is_canonical(VirtualAddress{0x8123456789abcdef}));
  EXPECT_FALSE(Geometry(Mode::kSv48).is_canonical(VirtualAddress{0x0000800000000000}));
  EXPECT_TRUE(Geometry(Mode::kSv32).is_canonical(VirtualAddress{0xffffffff}));
  const VirtualAddress upper{0xffff800000003000};
  EXPECT_EQ(Geometry().address_of(Geometry().page_of(upper)), upper);
}

}  // namespace
}  // namespace pagewave::test
