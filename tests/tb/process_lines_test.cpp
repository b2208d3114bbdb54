// START and STOP in a trace with process ids.
#include "tests/support/engines.h"
#include "tests/support/trace_text.h"

namespace pagewave::test {
namespace {

TEST(ProcessLines, AreReadWhereverThereIsAPid) {
  EXPECT_EQ(by_columns("START 7\n7 1\nstop 7\nSTOP 9\n7 1\n", "pid,page"),
            "l1000@7 exit@7 l1000@7");
  EXPECT_EQ(table_read("pid,page,op\n7,1,R\nSTOP,7\n"), "l1000@7 exit@7");
  EXPECT_EQ(table_read("1a R 7\nSTOP 7\n", {{"third-field", "pid"}}), "l1a@7 exit@7");
  EXPECT_THAT(by_columns("7 1\nSTART 7\n", "pid,page"), HasSubstr("a STOP is missing"));
  EXPECT_THAT(by_columns("7 1\nSTOP 7\n", "skip,page"), HasSubstr("need a pid"));
}

class Exits : public OnEachEngine {};

TEST_P(Exits, FreeTheFramesAndLetTheNumberComeAgain) {
  // Process 7 stops while 3 is running. Its dirty page is then neither written nor found again.
  put_file("t", "7 1 W\n3 1 R\nSTOP 7\n3 2 R\n3 1 R\nSTOP 3\nSTART 7\n7 1 R\nSTOP 7\n");
  output_of("convert t --columns pid,page,op -o t.pwt");
  for (const char* input : {"t --columns pid,page,op", "t.pwt", "t.pwt --no-fetch --policy opt"}) {
    const auto result = run(input + engine() + " --frames 2 --tlb-entries 4");
    EXPECT_EQ(result["references"], 5) << input;
    EXPECT_EQ(result["page_faults"], 4) << input;
    EXPECT_EQ(result["evictions"], 0) << input;
    EXPECT_EQ(result["writebacks"], 0) << input;
    std::string processes;
    for (const auto& each : result["processes"])
      processes += each["name"].get<std::string>() + ":" + each["references"].dump() + " ";
    EXPECT_EQ(processes, "pid 3:3 pid 7:1 pid 7:1 ") << input;
  }
}

RUN_ON_EACH_ENGINE(Exits);

TEST(ProcessLines, SurviveInALongTraceAndLruCurveOwnsUp) {
  put_file("t", times(70'000, "1 1\n") + "STOP 1\n1 1\n");
  EXPECT_EQ(faults("t --columns pid,page --engine fast"), 2);
  EXPECT_THAT(output_of("inspect t --columns pid,page"), HasSubstr("as if STOP freed no memory"));
  EXPECT_THAT(refusal_of("sweep t --columns pid,page --lru-curve"), HasSubstr("STOP"));
}

}  // namespace
}  // namespace pagewave::test
