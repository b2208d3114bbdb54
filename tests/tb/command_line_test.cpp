#include "tests/support/support.h"

namespace pagewave::test {
namespace {

TEST(CommandLine, JsonHasTheDocumentedKeysAndItsCyclesAddUp) {
  const auto result = run("--refs 1w,2,3,1 --frames 2 --page-size 4MiB --disk-latency 0.5ms");
  EXPECT_EQ(result["format_version"], 1);
  EXPECT_EQ(result["config"]["page_size"], 4 << 20);
  EXPECT_EQ(result["config"]["disk_latency"], 500'000);
  EXPECT_EQ(result["references"], 4);
  std::uint64_t sum = 0;
  for (const auto& cycles : result["cycle_breakdown"]) sum += cycles.get<std::uint64_t>();
  EXPECT_EQ(result["cycles"], sum);
}

TEST(CommandLine, SummaryFitsOneScreen) {
  const std::string summary = output_of("run --refs 1w,2,3,1 --frames 2 --policy aging");
  EXPECT_LE(std::count(summary.begin(), summary.end(), '\n'), 24);
  EXPECT_THAT(summary, HasSubstr("3 compulsory, 1 capacity"));
}

TEST(CommandLine, EachMistakeNamesItsMend) {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"", "start with a command"},
      {"rnu", "Did you mean run?"},
      {"run", "--refs"},
      {"run --refs 1 --frame 3", "did you mean --frames?"},
      {"run --refs 1 --frames 0", "--frames '0': give a whole number from 1"},
      {"run --refs 1 --frames -1", "--frames"},
      {"run --refs 1 --frames 3,4", "pagewave sweep"},
      {"run --refs 1 --page-size 3000", "power of two"},
      {"run --refs 1 --disk-latency 3parsecs", "80us"},
      {"run --refs 1 --policy lur", "Did you mean lru?"},
      {"run --refs 1 --policy aging:bist=4", "Did you mean bits?"},
      {"run --refs 1 --policy aging:bits=0", "1 to 63"},
      {"run --refs 1 --policy aging:bits=2:load=4", "does not fit"},
      {"run --refs 1 --tlb-entries 12 --tlb-ways 5", "must divide"},
      {"run --refs 1 --tlb-entries 12 --tlb-policy plru", "power of two"},
      {"run --refs 1 --mode sv32 --page-size 1G", "--mode sv39"},
      {"run --refs 1,x7", "'x7'"},
      {"run --refs 1 --refs 2", "--refs"},
      {"run --refs 1 --columns op,page", "for a trace file"},
      {"run --refs 1,A", "not both"},
      {"run --refs 0x8000000 --mode sv39", "--mode sv48"},
      {"run missing.trace", "missing.trace: cannot open"}};
  for (const auto& [arguments, mend] : mistakes)
    EXPECT_THAT(refusal_of(arguments), HasSubstr(mend));
}

TEST(CommandLine, ScriptErrorNamesItsLineAndNothingRuns) {
  for (const std::string line :
       {"laod 0x10", "poke 0x3 1", "poke 0x4 0x100000000", "priv m", "fence asid=512",
        "satp 0x1000 512", "satp 0x10 1", "mode sv39", "load"}) {
    put_file("bad.script", "mode sv32\npeek 0x0\n" + line);
    const Outcome outcome = shell("pagewave script bad.script");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr("bad.script: line 3"));
  }
}

TEST(CommandLine, FailedRunLeavesAnEarlierOutputAlone) {
  put_file("old.vcd", "precious");
  put_file("bad.trace", "0x1000 R\n0x2000 R\nnonsense\n");
  refusal_of("run bad.trace --waves old.vcd");
  EXPECT_EQ(get_file("old.vcd"), "precious");
  EXPECT_EQ(shell("ls").out, "bad.trace\nold.vcd\n");
}

}  // namespace
}  // namespace pagewave::test
