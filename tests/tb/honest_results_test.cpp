// A result is compared only with its like, and no output loses or invents a figure.
#include <fmt/format.h>

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

// The points that `pagewave report results` draws.
nlohmann::json reported_points() {
  output_of("report results -o report.html");
  const std::string page = get_file("report.html");
  const std::size_t start = page.find("{\"points\":");
  return nlohmann::json::parse(page.substr(start, page.find("</script>", start) - start))["points"];
}

// "trace frames faults" for each point, and "!" after an anomaly.
std::vector<std::string> reported_faults() {
  std::vector<std::string> lines;
  for (const auto& point : reported_points()) {
    lines.push_back(fmt::format("{} {} {}{}", point["settings"]["trace"].get<std::string>(),
                                point["settings"]["frames"].dump(), point["faults"].dump(),
                                point["anomaly"] == true ? "!" : ""));
  }
  return lines;
}

// File times may be too coarse to order two quick sweeps.
void sweep_and_age(const std::string& arguments) {
  output_of("sweep --out results " + arguments);
  for (const auto& file : std::filesystem::directory_iterator(scratch() / "results"))
    std::filesystem::last_write_time(file, file.last_write_time() - std::chrono::hours(1));
}

void edit_stored_results(const std::function<void(nlohmann::json&)>& edit) {
  for (const auto& file : std::filesystem::directory_iterator(scratch() / "results")) {
    const std::string name = "results/" + file.path().filename().string();
    auto result = nlohmann::json::parse(get_file(name));
    edit(result);
    put_file(name, result.dump());
  }
}

TEST(StoredResults, VersionsOfATraceStayApart) {
  put_file("t", "0x1000 R\n0x2000 R\n0x3000 R\n");
  sweep_and_age("t --frames 2,4,8");
  put_file("t", "0x1000 R\n0x2000 R\n");
  sweep_and_age("t --frames 2,4");
  EXPECT_THAT(reported_faults(),
              ElementsAre("t (version 2) 2 2", "t (version 2) 4 2", "t (version 1) 2 3",
                          "t (version 1) 4 3", "t (version 1) 8 3"));
  EXPECT_THAT(get_file("report.html"), HasSubstr("t (version 2) is from 'pagewave sweep"));
}

TEST(StoredResults, TwoReferenceStringsStayApartEvenAtOtherPageSizes) {
  sweep_and_age("--refs 1,2 --frames 2 --page-size 256");
  sweep_and_age("--refs 1,2,3 --frames 4");
  EXPECT_THAT(reported_faults(), ElementsAre("--refs (version 2) 4 3", "--refs (version 1) 2 2"));
}

TEST(StoredResults, OneTraceReadInSeveralWaysIsOneVersion) {
  put_file("t", "1 2 3\n");
  sweep_and_age("t --format pages --frames 4 --page-size 256,4K");
  put_file("t", "1\n2\n3\n");
  sweep_and_age("t --format pages --frames 8 --processes 2");
  for (const auto& point : reported_points()) EXPECT_EQ(point["settings"]["trace"], "t");
  EXPECT_EQ(reported_points().size(), 3U);
}

TEST(StoredResults, ThoseOfTheFirstReleaseStayApartAndLoseAFalseFloor) {
  sweep_and_age("--refs 1,2 --frames 2 --read-ahead 1");
  sweep_and_age("--refs 1,3,5 --frames 4 --read-ahead 1");
  edit_stored_results([](nlohmann::json& result) {
    result.erase("source");
    result.erase("build");
    result["opt_faults"] = 2;
  });
  const nlohmann::json points = reported_points();
  ASSERT_EQ(points.size(), 2U);
  EXPECT_NE(points[0]["settings"]["trace"], points[1]["settings"]["trace"]);
  for (const auto& point : points) {
    EXPECT_EQ(point["anomaly"], false);
    EXPECT_TRUE(point["opt"].is_null());
  }
}

TEST(StoredResults, AnotherBuildIsNoEvidenceOfAnAnomaly) {
  const std::string fifo = fmt::format("--refs {} --policy fifo --frames ", kBelady);
  sweep_and_age(fifo + "3");
  edit_stored_results([](nlohmann::json& result) { result["build"] = "another"; });
  sweep_and_age(fifo + "4");
  EXPECT_THAT(reported_faults(), ElementsAre("--refs 3 9", "--refs 4 10"));
  EXPECT_THAT(get_file("report.html"), HasSubstr("different builds"));
  edit_stored_results([](nlohmann::json& result) { result["build"] = "another"; });
  EXPECT_THAT(reported_faults(), ElementsAre("--refs 3 9", "--refs 4 10!"));
}

TEST(OverOpt, IsLeftOutUnderReadAheadAndAfterAKill) {
  for (const std::string lists : {"--read-ahead 0,4", "--swap 0,4"}) {
    const auto results = json_lines(
        output_of("sweep --workload loop:pages=20:refs=200:writes=100 --frames 8 --json " + lists));
    ASSERT_EQ(results.size(), 2U);
    EXPECT_GT(results[0]["faults_over_opt"], 0) << lists;
    EXPECT_FALSE(results[1].contains("opt_faults")) << lists;
    EXPECT_FALSE(results[1].contains("faults_over_opt")) << lists;
  }
}

TEST(OverOpt, PoolLetsAProcessOutgrowItsShare) {
  std::string trace = "0x1000 R 2\n";
  for (int index = 0; index < 50; ++index) trace += fmt::format("0x{}000 R 1\n", index % 5);
  put_file("t", trace);
  const auto result =
      json_lines(output_of("sweep t --third-field pid --frames 8 --scope local --pool 4 --json"));
  EXPECT_EQ(result.at(0)["page_faults"], 6);
  EXPECT_EQ(result.at(0)["opt_faults"], 6);
}

TEST(Shards, HaveTheColumnsOfTheWholeSweep) {
  const std::string sweep = "sweep --refs 1,2,3 --tick 5,7 --read-ahead 1,0 --csv";
  const std::string whole = output_of(sweep);
  const std::string header = whole.substr(0, whole.find('\n') + 1);
  std::string joined = header;
  for (int shard = 1; shard <= 4; ++shard) {
    const std::string part = output_of(fmt::format("{} --shard {}/4", sweep, shard));
    EXPECT_THAT(part, testing::StartsWith(header));
    joined += part.substr(part.find('\n') + 1);
  }
  EXPECT_EQ(joined, whole);
  EXPECT_THAT(output_of("sweep --workload loop:refs=5,9 --tick 5,7 --shard 1/4"),
              testing::ContainsRegex("^trace +policy +frames +tick "));
}

TEST(SweepOfAPipe, ReadsItInEveryWay) {
  put_file("t", "0 1000\n2 2000\n");
  for (const std::string name : {"-", "/dev/stdin"}) {
    const Outcome outcome =
        shell("gzip <t | pagewave sweep --format din --no-fetch=0,1 --json " + name);
    const auto results = json_lines(outcome.out);
    ASSERT_EQ(results.size(), 2U) << outcome.err;
    EXPECT_EQ(results[0]["references"], 2);
    EXPECT_EQ(results[1]["references"], 1);
    EXPECT_EQ(results[1]["traces"][0]["name"], name == "-" ? "standard input" : name);
  }
  const Outcome pages =
      shell("echo 1 2 | pagewave sweep - --format pages --page-size 256,4K --json");
  EXPECT_EQ(json_lines(pages.out).at(1)["page_faults"], 2);
  EXPECT_THAT(shell("echo what | pagewave sweep - --format din --no-fetch=0,1").err,
              HasSubstr("standard input: "));
}

TEST(Events, VictimIsThePageThatLeftTheFaultsOwnFrame) {
  output_of("run --refs 0,10,20,21 --policy fifo --frames 5 --read-ahead 1 --events e.csv");
  // Page 20 takes the last free frame, and only page 21 evicts.
  EXPECT_EQ(shell("cut -d, -f13 e.csv").out, "victim_page\n\n\n\n\n");
  output_of("run --refs 0,10,20 --policy fifo --frames 4 --read-ahead 1 --events e.csv");
  EXPECT_EQ(shell("tail -n 1 e.csv | cut -d, -f6,13").out, "0,0\n");
}

TEST(Events, ShareStandardOutputWithTheSummary) {
  const std::string command = "pagewave run --refs 1,2 --events /dev/stdout";
  const std::string piped = shell(command + " | cat").out;
  EXPECT_THAT(piped, testing::AllOf(HasSubstr("victim_page"), HasSubstr("page faults")));
  EXPECT_EQ(shell(command + " >out; cat out").out, piped);
}

TEST(Steps, SayWhenNoReferenceWasCompleted) {
  EXPECT_THAT(output_of("run --refs 1w --read-only 0x1000-0x2000 --steps --report r.html"),
              testing::AllOf(HasSubstr("no reference was completed"), HasSubstr("killed")));
  EXPECT_THAT(get_file("r.html"), HasSubstr("\"workingSetSizes\":[]"));
}

TEST(Steps, LateTickDoesNotTurnAProcessTimeBack) {
  const std::string steps = output_of(
      "run --workload loop:pages=1:refs=3 --processes 4 --quantum 1 --tick 1 --disk-latency 1 "
      "--policy working-set --frames 4 --steps");
  EXPECT_THAT(steps, HasSubstr("used 2"));
  EXPECT_THAT(steps, Not(testing::ContainsRegex("used ([4-9]|[0-9][0-9])")));
}

}  // namespace
}  // namespace pagewave::test
