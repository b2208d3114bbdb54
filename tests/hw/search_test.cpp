// The host's quick answer to a search must be that of reading every score.
#include "hw/arch/random.h"
#include "hw/tracker/tracker.h"
#include "sw/policy/registry.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

class QuickSearch : public testing::TestWithParam<const char*> {};

INSTANTIATE_TEST_SUITE_P(Of, QuickSearch,
                         testing::Values("lru", "lru:bits=5", "mru:bits=7:shift=1", "lru:shift=11",
                                         "lru:shift=2", "lru:bits=9", "lru:bits=6:shift=3",
                                         "lfu:bits=2", "mfu", "aging:bits=3",
                                         "aging:bits=2:use-r=0:load=1", "working-set-exact:k=900"));

TEST_P(QuickSearch, AgreesWithAScan) {
  constexpr std::uint32_t kFrames = 333;
  const auto tracker = make_tracker({parse_policy(GetParam()).needs(kFrames).tracker, kFrames});
  for (const Frame frame : FrameSet::all(kFrames)) tracker->execute({TrackerOp::kLoad, frame});
  Random random(1);
  for (int step = 0; step < 20'000; ++step) {
    const Frame frame{random.below(kFrames)};
    tracker->reference(frame, {}, false);
    if (random.below(400) == 0) tracker->tick();
    if (random.percent(1)) tracker->execute({TrackerOp::kSetMask, frame, random.next() | 1});
    if (!random.percent(5)) continue;
    const TrackerReply found = tracker->execute({TrackerOp::kSearch}).reply;
    const TrackerReply expected = tracker->best_below(Frame{kFrames});
    ASSERT_EQ(std::pair(found.data, found.tie), std::pair(expected.data, expected.tie)) << step;
    tracker->execute({TrackerOp::kLoad, Frame{found.data}});
  }
}

TEST(QuickStampSearch, FindsTheOldestCandidateBehindManyOlderFrames) {
  constexpr std::uint32_t kFrames = 640;
  const auto tracker = make_tracker({parse_policy("lru").needs(kFrames).tracker, kFrames});
  for (const Frame frame : FrameSet::all(kFrames)) tracker->reference(frame, {}, false);
  for (std::uint64_t first = 0; first < 576; first += 64) {
    tracker->execute({TrackerOp::kSetMask, Frame{first}, 0});
    EXPECT_EQ(tracker->execute({TrackerOp::kSearch}).reply.data, first + 64);
  }
}

}  // namespace
}  // namespace pagewave::test
