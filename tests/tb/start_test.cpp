// A config file's [start].
#include <fmt/format.h>

#include "tests/support/engines.h"

namespace pagewave::test {
namespace {

// Each of fifo, lru, nru and second-chance has a different victim.
constexpr const char* kStartTable = R"([start]
time = 100
pages = [
  { page = 10, frame = 2, loaded = 5, used = 90, r = 1, m = 1 },
  { page = 11, frame = 40, loaded = 20, used = 80, m = 1 },
  { page = 12, frame = 0x7FFF, loaded = 30, used = 70 },
  { page = 13, frame = 7, loaded = 40, used = 60, r = 1 },
]
)";

constexpr const char* kStartHistories = R"([start]
pages = [
  { page = 10, frame = 0, history = 0b0110 },
  { page = 11, frame = 1, history = 0b0011, r = 1 },
  { page = 12, frame = 2, history = 0b0101 },
  { page = 13, frame = 3, history = 0b1001 },
]
)";

// One column of --events, for a run from `start`.
std::string column_after(const std::string& start, const std::string& arguments,
                         std::string_view name = "victim_page") {
  put_file("start.toml", start);
  run("--config start.toml --events events.csv " + arguments);
  const std::string events = get_file("events.csv");
  const std::vector<std::string_view> lines = split(trim(events), '\n');
  const std::vector<std::string_view> names = split(lines.front(), ',');
  const auto place = std::find(names.begin(), names.end(), name) - names.begin();
  std::vector<std::string_view> values;
  for (std::size_t line = 1; line < lines.size(); ++line)
    values.push_back(split(lines[line], ',').at(static_cast<std::size_t>(place)));
  return join(values, ",");
}

class GivenStart : public OnEachEngine {};
RUN_ON_EACH_ENGINE(GivenStart);

TEST_P(GivenStart, TheTlbHasItsOwnOrderAndScatteredFramesKeepTheirNumbers) {
  // The TLB's order is the opposite of the times of use, and leaves out the page used last.
  const std::string start = std::string(kStartTable) + "tlb = [12, 13]\n";
  const std::string machine = " --tlb-entries 2" + engine();
  EXPECT_EQ(column_after(start, "--refs 1,2,3,4" + machine), "13,12,11,10");
  EXPECT_EQ(column_after(start, "--refs 1,2,3,4" + machine, "frame"), "7,32767,40,2");
  EXPECT_EQ(column_after(start, "--refs 10,13,12" + machine, "tlb"), "miss,hit,miss");
  EXPECT_EQ(column_after(start, "--refs 12" + machine, "physical_address"), "0x7fff000");
}

TEST(Start, OneTableServesEveryPolicy) {
  for (const auto& [policy, victim] :
       std::map<std::string, std::string>{{"fifo", "10"},
                                          {"second-chance", "11"},
                                          {"clock", "11"},
                                          {"enhanced-clock", "12"},
                                          {"nru", "12"},
                                          {"lru", "13"},
                                          {"lru:hw=pte", "13"},
                                          {"lru:hw=tlb", "13"},
                                          {"lru:hw=list", "13"},
                                          {"lru:hw=matrix", "13"},
                                          {"mru", "10"},
                                          {"opt:tie=lru", "13"},
                                          {"working-set:tau=19", "11"},
                                          {"working-set:tau=20", "12"},
                                          {"wsclock:tau=25", "12"},
                                          {"working-set-exact:k=25", "13"}}) {
    EXPECT_EQ(column_after(kStartTable, "--refs 1 --policy " + policy), victim) << policy;
  }
}

TEST(Start, HistoriesReachRegistersAndCounters) {
  for (const auto& [policy, victims] :
       std::map<std::string, std::string>{{"aging:bits=4", "12"},
                                          {"aging:bits=4:hw=none", "12"},
                                          {"aging:use-r=0", "11"},
                                          {"nfu", "11"},
                                          {"idle-count", "13"},
                                          {"lfu", "11"},
                                          {"mfu", "13"}}) {
    EXPECT_EQ(column_after(kStartHistories, "--refs 1 --policy " + policy), victims) << policy;
  }
  EXPECT_THAT(output_of("run --config start.toml --refs 11 --policy aging:bits=4 --steps"),
              testing::ContainsRegex("10 -- 0110 +11 R- 0011 +12 -- 0101 +13 -- 1001"));
}

TEST(Start, OptKnowsWhenThePagesOfTheStartAreNextUsed) {
  EXPECT_EQ(column_after(kStartTable, "--refs 1,10,13,12,1,11 --policy opt"), "11,,,,,10");
}

TEST(Start, FreeFramesGoInTheirOrderAndTheHandStartsWhereItIsPut) {
  const std::string start = "[start]\npages = [{ page = 9, frame = 1 }]\nfree = [4, 2]\n";
  EXPECT_EQ(column_after(start, "--refs 1,2,3", "frame"), "4,2,1");
  EXPECT_EQ(column_after(start, "--refs 1,2,3,4 --frames 5", "frame"), "4,2,0,3");
  EXPECT_EQ(column_after(std::string(kStartTable) + "hand = 0x7FFF\n", "--refs 1 --policy clock"),
            "12");
}

TEST(Start, AHitInTheGivenTlbSetsR) {
  const std::string start = std::string(kStartTable) + "tlb = [11]\n";
  EXPECT_EQ(column_after(start, "--refs 1 --policy second-chance"), "11");
  EXPECT_EQ(column_after(start, "--refs 11,1 --policy second-chance"), ",12");
}

TEST(Start, TicksFallAtTheMultiplesAfterItsTime) {
  put_file("start.toml", kStartTable);
  const auto ticks = [](const std::string& arguments) {
    return run("--config start.toml --policy nru " + arguments)["ticks"];
  };
  EXPECT_EQ(ticks("--refs 10,10 --tick 10"), 0);
  EXPECT_EQ(ticks("--refs 10,10 --tick 6"), 0);
  EXPECT_EQ(ticks("--refs 10,10,10 --tick 6"), 1);
}

TEST(Start, CostsNothingOnAnyEngine) {
  put_file("start.toml", std::string(kStartTable) + "tlb = [10]\n");
  const nlohmann::json hit = run("--config start.toml --refs 10");
  EXPECT_EQ(hit["cycles"], 3);  // the dispatch, the lookup and the data
  EXPECT_EQ(hit["walker_reads"], 0);
  for (const char* policy :
       {"lru:hw=tlb", "lru:hw=pte", "aging", "wsclock", "clock --rm emulate"}) {
    const std::string arguments =
        fmt::format("--config start.toml --refs 1,10w,2,11,12,13,10 --tick 3 --policy {}", policy);
    EXPECT_EQ(counters(run(arguments)), counters(run(arguments + " --engine fast"))) << policy;
  }
}

TEST(Start, StepsShowOnlyTheFramesThatExist) {
  put_file("start.toml", kStartTable);
  EXPECT_THAT(output_of("run --config start.toml --refs 1 --steps"),
              testing::ContainsRegex("result +frame 2 +frame 7 +frame 40 +frame 32767 +victim"));
  EXPECT_THAT(output_of("run --config start.toml --refs 1 --address-bits 20"),
              HasSubstr("27 bits = 15 frame + 12 offset"));
}

TEST(Start, ASweepStoresItAndMeasuresOptFromIt) {
  const auto point = [](int page) {
    put_file("start.toml", fmt::format("[start]\npages = [{{ page = {}, frame = 3 }}]\n", page));
    return json_lines(output_of("sweep --config start.toml --refs 1,2 --out points --json")).at(0);
  };
  EXPECT_EQ(point(1)["page_faults"], 1);
  EXPECT_EQ(point(1)["opt_faults"], 1);
  EXPECT_EQ(point(5)["page_faults"], 2);
}

TEST(Start, AContradictionIsRefusedWithItsLine) {
  const auto refusal = [](const std::string& line, const std::string& arguments = "") {
    put_file("bad.toml", kStartTable + line);
    return refusal_of("run --config bad.toml --refs 1 " + arguments);
  };
  EXPECT_THAT(refusal("free = [7]"), HasSubstr("bad.toml: line 9: frame 7 is named twice"));
  EXPECT_THAT(refusal("hand = 3"), HasSubstr("line 9: the hand is at frame 3"));
  EXPECT_THAT(refusal("tlb = [1]"), HasSubstr("line 9: page 1 is in the TLB, but not in memory"));
  EXPECT_THAT(refusal("tlb = [10, 10]"), HasSubstr("line 9: page 10 is in the TLB twice"));
  EXPECT_THAT(refusal("tlb = [10, 12]", "--tlb-entries 2 --tlb-ways 1"),
              HasSubstr("line 9: page 12 does not fit"));
  EXPECT_THAT(refusal("frames = 3"), HasSubstr("Options go above [start]"));
  EXPECT_THAT(refusal("", "--frames 8"), HasSubstr("line 5: there is no frame 40"));
  EXPECT_THAT(refusal("", "--processes 2"), HasSubstr("describes one process"));

  for (const auto& [row, message] : std::map<std::string, std::string>{
           {"page = 1, frame = 1, loaded = 2", "page 1 is named twice"},
           {"page = 2, frame = 1", "give loaded for every page"},
           {"page = 2, frame = 1, loaded = 3, used = 2", "this page was used before"},
           {"page = 2, frame = 1, loaded = 9", "time = 9 must be later"},
           {"page = 2, frame = 1, loaded = 2, history = 256", "history = 256 does not fit"},
           {"page = 2, frame = 1, loaded = 2, r = 2", "give r as a whole number from 0 to 1"},
           {"page = 2", "give each page with its frame"}}) {
    put_file("bad.toml",
             "[start]\ntime = 9\npages = [{ page = 1, frame = 0, loaded = 1 },\n{" + row + "}]");
    EXPECT_THAT(refusal_of("run --config bad.toml --refs 1 --policy aging"),
                HasSubstr("line 4: " + message));
  }
}

}  // namespace
}  // namespace pagewave::test
