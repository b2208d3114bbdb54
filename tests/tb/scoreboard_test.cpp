// Breaks the hardware on purpose, to show that the scoreboard notices.
#include "hw/arch/errors.h"
#include "tb/bench/bench.h"
#include "tb/config/options.h"
#include "tb/engine/fast_engine.h"
#include "tb/trace/typed_refs.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

struct DropsModifiedBit : FastEngine {
  using FastEngine::FastEngine;
  std::uint64_t access_memory(const MemoryRequest& request) override {
    return FastEngine::access_memory(request) & ~pte::kModified;
  }
};

struct IgnoresFences : FastEngine {
  using FastEngine::FastEngine;
  void fence(const Fence& /*fence*/) override {}
};

struct IgnoresFencesUnseen : IgnoresFences {
  using IgnoresFences::IgnoresFences;
  HardwareView view() override { return {}; }
};

template <class Hardware>
std::string scoreboard_verdict() {
  const RunConfig config = make_config({{"frames", "1"}, {"policy", "fifo"}, {"check", "1"}});
  Hardware hardware(hardware_for(config));
  BenchStatus status;
  try {
    Bench(config, hardware, status).run({read_typed_refs("1w,2,1", config.trace).get()});
  } catch (const CheckFailure& failure) {
    return failure.what();
  }
  return "quiet";
}

TEST(Scoreboard, IsQuietOnSoundHardware) { EXPECT_EQ(scoreboard_verdict<FastEngine>(), "quiet"); }

TEST(Scoreboard, CatchesADroppedMBit) {
  EXPECT_THAT(scoreboard_verdict<DropsModifiedBit>(), HasSubstr("a write was lost"));
}

TEST(Scoreboard, CatchesAMissingFence) {
  EXPECT_THAT(scoreboard_verdict<IgnoresFences>(), HasSubstr("a fence is missing"));
}

TEST(Scoreboard, CatchesAStaleHitWithoutSeeingTheTlb) {
  EXPECT_THAT(scoreboard_verdict<IgnoresFencesUnseen>(), HasSubstr("does not hold that page"));
}

}  // namespace
}  // namespace pagewave::test
