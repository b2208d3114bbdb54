// The data of the web pages. tests/browser tries the pages themselves.
#include <filesystem>

#include "tests/support/generators.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

using testing::Contains;

nlohmann::json data_of_page(const std::string& path) {
  const std::string page = get_file(path);
  const std::size_t start = page.find('>', page.find("<script id=\"data\"")) + 1;
  return nlohmann::json::parse(page.substr(start, page.find("</script>", start) - start));
}

nlohmann::json steps_of(const std::string& arguments) {
  output_of("run --report r.html " + arguments);
  return data_of_page("r.html")["stepper"]["steps"];
}

std::vector<std::string> each(const nlohmann::json& list, const char* key) {
  std::vector<std::string> values;
  for (const nlohmann::json& item : list) values.push_back(item[key]);
  return values;
}

std::vector<std::string> last_story(const std::string& arguments) {
  return each(steps_of(arguments).back()["stages"], "sentence");
}

RC_GTEST_PROP(WebPages, ChangeNoResultAndTellEveryFault, ()) {
  const std::string policy = any_policy();
  const std::string arguments = fmt::format(
      "{} --limit 40 --policy {} --frames {} --tick {}{}{}", any_workload(), policy, any_from(4, 9),
      any_from(20, 40), any_hardware(), policy != "opt" && any_from(0, 1) == 1 ? any_os() : "");
  RC_LOG() << arguments;
  const nlohmann::json plain = nlohmann::json::parse(output_of("run --json" + arguments));
  RC_ASSERT(plain == nlohmann::json::parse(output_of("run --json --report r.html" + arguments)));

  const nlohmann::json steps = data_of_page("r.html")["stepper"]["steps"];
  for (const nlohmann::json& step : steps) {
    const std::vector<std::string> verdicts = each(step["stages"], "verdict");
    const bool tells_of_fault = std::count(verdicts.begin(), verdicts.end(), "page fault") > 0;
    RC_ASSERT(tells_of_fault == (step["outcome"] == "FAULT"));
    RC_ASSERT(step["stages"].front()["cycle"] <= step["stages"].back()["cycle"]);
  }
}

TEST(WebPages, StepsAreThoseOfTheWaveform) {
  const std::string run = "--refs 1,2,1,3,4,1 --frames 2 ";
  EXPECT_THAT(each(steps_of(run + "--waves-from eviction:2"), "index"), ElementsAre("4", "5"));
  EXPECT_THAT(each(steps_of(run + "--waves-from ref:2 --waves-for refs:2"), "index"),
              ElementsAre("2", "3"));
  EXPECT_THAT(each(steps_of(run + "--waves-from address:0x3000 --waves-for refs:1"), "index"),
              ElementsAre("3"));
  EXPECT_THAT(each(steps_of(run + "--warm-up 5"), "index"), ElementsAre("5"));
  EXPECT_EQ(steps_of(run + "--engine fast").size(), 6U);
}

TEST(WebPages, SayWhoReadsTheTablesAndWhereThePageComesFrom) {
  EXPECT_THAT(last_story("--refs 1,2,1 --address-bits 16 --tlb-entries 1 --refill software"),
              Contains("The OS reads entry 1 of the page table, which points to frame 0."));
  EXPECT_THAT(last_story("--refs 1 --first-touch zero"),
              Contains("The OS fills frame 0 with zeros for page 1, and maps it."));
  EXPECT_THAT(last_story("--refs 1w,2 --frames 1"),
              Contains("Page 1 has M set, so it is written back to the disk."));
  EXPECT_THAT(last_story("--refs 1,2,3 --frames 2 --first-touch present"),
              Contains("The victim is page 1, in frame 0: least recently used."));
  EXPECT_THAT(last_story("--refs '1w 2w 3 | 3 3 3 | 4' --policy wsclock:tau=1 --frames 3"),
              Contains(HasSubstr("also starts to write")));
  EXPECT_THAT(last_story("--refs 1,1w"), Contains(HasSubstr("lacks the R or M bit")));
  EXPECT_THAT(last_story("--refs 1,2,1 --tlb-entries 1 --l2-tlb-entries 4"),
              Not(Contains(HasSubstr("walker"))));
}

TEST(WebPages, AReportHoldsOnlyTheStartOfALongDump) {
  output_of(
      "run --workload uniform:pages=40:refs=1500 --frames 8 --waves long.vcd --report r.html");
  EXPECT_GT(std::filesystem::file_size(scratch() / "long.vcd"), 20'000'000U);
  EXPECT_LT(std::filesystem::file_size(scratch() / "r.html"), 6'000'000U);
  EXPECT_EQ(data_of_page("r.html")["waves"]["cutShort"], true);
}

TEST(WebPages, AScriptsWaveformIsAPageToo) {
  output_of("script --waves w.html " + source_path("examples/walk.script"));
  EXPECT_FALSE(data_of_page("w.html")["waves"]["shown"].empty());
  EXPECT_FALSE(std::filesystem::exists(scratch() / "w.gtkw"));
}

TEST(WebPages, QuizAsJsonHasTheKey) {
  const nlohmann::json quiz = nlohmann::json::parse(output_of("quiz cache --seed 3 --json"));
  EXPECT_EQ(quiz["format_version"], 1);
  EXPECT_THAT(output_of("quiz cache --seed 3 --key"), HasSubstr(quiz["total"].get<std::string>()));
  EXPECT_EQ(quiz["answers"][0].size(), quiz["header"].size());
  EXPECT_THAT(refusal_of("quiz --json --format latex"), HasSubstr("Drop --format"));
}

}  // namespace
}  // namespace pagewave::test
