// --warm-up and --limit.
#include "tests/support/engines.h"

namespace pagewave::test {
namespace {

// Every whole number of a result that counts events, by its path.
std::map<std::string, std::int64_t> event_counts(nlohmann::json result) {
  for (const char* size : {"format_version", "config", "geometry"}) result.erase(size);
  for (const char* size : {"state_bits", "memory_bits"}) result["scheme"].erase(size);
  for (auto& process : result["processes"]) process.erase("last_ran");
  std::map<std::string, std::int64_t> counts;
  const nlohmann::json flat = result.flatten();
  for (const auto& [path, value] : flat.items()) {
    if (value.is_number_integer()) counts[path] = value;
  }
  return counts;
}

void expect_difference_of_two_runs(const std::string& machine) {
  const auto whole = event_counts(run(machine + " --limit 700"));
  auto first = event_counts(run(machine + " --limit 301"));
  auto rest = event_counts(run(machine + " --warm-up 301 --limit 399"));
  EXPECT_EQ(rest["/references"], 399) << machine;
  for (const auto& [path, count] : whole) {
    const bool is_size =
        path.rfind("/caches/", 0) == 0 && first[path] == count && rest[path] == count;
    if (!is_size) {
      EXPECT_EQ(rest[path], count - first[path]) << machine << " " << path;
    }
  }
}

class WarmUp : public OnEachEngine {};

TEST_P(WarmUp, LeavesWhatALongRunCountsBeyondAShortOne) {
  expect_difference_of_two_runs(
      "--workload zipf:pages=30:writes=30 --frames 8 --tlb-entries 4 --policy clock" + engine());
}

RUN_ON_EACH_ENGINE(WarmUp);

TEST(Limits, HoldForEveryCounterOfEveryKindOfMachine) {
  for (const char* machine :
       {"--machine skylake --policy lru:hw=log:ring=16", "--policy aging:search=os --tick 7",
        "--policy aging:hw=none --pool 1:2 --read-ahead 1 --rm trap",
        "--processes 3 --asids 2 --quantum 40 --policy lru:hw=pte"}) {
    expect_difference_of_two_runs(
        std::string("--workload zipf:pages=30:writes=30:gap=1 --frames 12 --engine fast ") +
        machine);
  }
}

TEST(Limits, FallInsideARunOfPlainHits) {
  const auto result = nlohmann::json::parse(output_of(
      "run --workload loop:pages=4 --engine fast --processes 2 --warm-up 5001 --limit 77 --json"));
  EXPECT_EQ(result["references"], 77);
  EXPECT_EQ(result["cycles"], 2 * 77);
}

TEST(Limits, EventsStepsAndReportShowOnlyWhatCounts) {
  const std::string steps = output_of(
      "run --refs 1,2,3,1,4,2,9 --frames 3 --warm-up 3 --limit 2 --steps --events e.csv --report "
      "r.html");
  EXPECT_THAT(steps, testing::ContainsRegex("victim\n3 +1 +hit[^\n]*\n4 +4 +FAULT[^\n]*\nEach"));
  EXPECT_THAT(steps, HasSubstr("warm-up  3 references"));
  EXPECT_EQ(shell("cut -d, -f1 e.csv").out, "index\n3\n4\n");
  EXPECT_THAT(get_file("r.html"), HasSubstr(R"("cells":" x")"));
}

TEST(Limits, WhatLiesBeyondIsNotRead) {
  put_file("t", "1a R 5\n2a R 5\n3a R 6\nnonsense\n");
  const auto result = run("t --third-field pid --limit 2");
  EXPECT_EQ(result["references"], 2);
  EXPECT_EQ(result["processes"].size(), 1);
  output_of("convert t --third-field pid --limit 3 -o t.pwt");
  EXPECT_EQ(run("t.pwt")["references"], 3);
  EXPECT_EQ(run("t.pwt --limit 2")["processes"].at(0)["name"], "pid 5");
}

TEST(Limits, SweepAndInspectAgreeWithRun) {
  const std::string trace = source_path("examples/quicksort.trace") +
                            " --page-size 256 --warm-up 2000 --limit 3000 --json";
  const auto expected = faults(trace + " --frames 4");
  EXPECT_LT(expected, faults(trace + " --frames 4 --warm-up 0 --limit 5000"));
  const auto point = json_lines(output_of("sweep " + trace + " --frames 4 --lru-curve")).at(0);
  EXPECT_EQ(point["page_faults"], expected);
  EXPECT_EQ(point["opt_faults"], faults(trace + " --frames 4 --policy opt"));
  EXPECT_EQ(point["lru_curve"].at(3).at(1), expected);
  const auto survey = json_lines(output_of("inspect " + trace)).at(0);
  EXPECT_EQ(survey["references"], 3000);
  EXPECT_EQ(survey["lru_curve"].at(3), nlohmann::json({{"frames", 4}, {"faults", expected}}));
}

TEST(Limits, AWarmUpThatLeavesNothingIsRefused) {
  for (const std::string command : {"run", "sweep", "inspect"})
    EXPECT_THAT(refusal_of(command + " --refs 1,2,3 --warm-up 3"), HasSubstr("only 3 references"));
  EXPECT_THAT(refusal_of("convert --refs 1,2 --warm-up 1 -o t.pwt"), HasSubstr("no option"));
}

}  // namespace
}  // namespace pagewave::test
