#include <fmt/format.h>

#include "tests/support/engines.h"

namespace pagewave::test {
namespace {

class Refill : public OnEachEngine {};
RUN_ON_EACH_ENGINE(Refill);

const std::string kRefillMachine = " --mode sv32 --tlb-entries 2 --frames 4 --policy lfu";

TEST_P(Refill, TakesTheCyclesOfTheTimingPage) {
  const auto cycles = [](const std::string& last) {
    return run("--refs 1,2,3" + last + " --refill software" + kRefillMachine + engine())["cycles"]
        .get<int>();
  };
  const int lookup = 1, trap = 200, memory = 30, levels = 2, data = 1;
  const int miss = 2 * (lookup + 2) + trap + levels * memory + 1 + data;
  EXPECT_EQ(cycles(",3") - cycles(""), lookup + data);
  EXPECT_EQ(cycles(",1") - cycles(""), miss);
  EXPECT_EQ(cycles(",3w") - cycles(""), miss + memory);
}

TEST_P(Refill, ChangesOnlyWhoPays) {
  for (const char* more : {"", " --rm trap", " --rm emulate", " --processes 2 --quantum 50",
                           " --itlb-entries 2 --l2-tlb-entries 4 --l1 1K"}) {
    const std::string arguments =
        "--workload zipf:refs=1500:pages=9:writes=30" + kRefillMachine + more;
    const auto walked = run(arguments + " --disk-latency 0");
    const auto refilled = run(arguments + " --disk-latency 0 --refill software" + engine());
    for (const char* count : {"page_faults", "soft_faults", "writebacks", "tlb_misses"})
      EXPECT_EQ(refilled[count], walked[count]) << count << more;
    EXPECT_EQ(refilled["walker_reads"], 0);
    EXPECT_EQ(refilled["cycle_breakdown"]["walk"], 0);
    EXPECT_GT(refilled["cycle_breakdown"]["os_refill"], 0);
    EXPECT_FALSE(walked["cycle_breakdown"].contains("os_refill"));
    EXPECT_EQ(counters(refilled),
              counters(run(arguments + " --disk-latency 0 --refill software --engine fast")));
  }
}

TEST_P(Refill, ScriptGivesTheWalkersAnswers) {
  const std::string script = "script " + source_path("examples/walk.script") + " --tlb-entries 2";
  EXPECT_EQ(output_of(script + " --refill software" + engine()), output_of(script));
}

TEST(RefillOnModel, FillsTheTlbOfAGivenStart) {
  const std::string arguments = "--config " + source_path("examples/exercises/tlb.toml");
  EXPECT_EQ(run(arguments + " --refill software")["tlb_hits"], run(arguments)["tlb_hits"]);
}

TEST(RefillOnModel, IsInTheSummaryAndTheWaveform) {
  EXPECT_THAT(output_of("run --refs 1,1w --refill software --waves w.vcd"),
              HasSubstr("OS: TLB refills"));
  EXPECT_THAT(get_file("w.vcd"), testing::AllOf(HasSubstr("os_refill"), HasSubstr("entry_pte_i"),
                                                Not(HasSubstr("walker"))));
}

TEST(RefillOnModel, NeedsATlbAndNoWalkCache) {
  EXPECT_THAT(refusal_of("run --refs 1 --refill software --tlb-entries 0"),
              HasSubstr("needs a TLB"));
  EXPECT_THAT(refusal_of("run --refs 1 --refill software --walk-cache 2"),
              HasSubstr("--walk-cache 0"));
  EXPECT_THAT(refusal_of("export out --refs 1 --refill software"), HasSubstr("--plain"));
  EXPECT_THAT(shell("mkdir mine && cp " + source_path("rtl/walker.sv") +
                    " mine && pagewave run --refs 1 --refill software --rtl-dir mine")
                  .err,
              HasSubstr("would use nothing"));
}

TEST(RtlRefill, RunsInLockstep) {
  NEEDS_TOOL("verilator");
  EXPECT_GT(run("--workload zipf:refs=1500:pages=9:writes=30 --refill software --lockstep" +
                kRefillMachine)["tlb_refills"],
            500);
}

}  // namespace
}  // namespace pagewave::test
