#include "tests/support/support.h"

namespace pagewave::test {
namespace {

// The least that the rest of the MMU can be, so that it is quick.
const std::string kSmallMmu = " --mode sv32 --tlb-entries 2 ";

std::vector<nlohmann::json> costs(const std::string& arguments) {
  return json_lines(output_of("cost --json" + kSmallMmu + arguments));
}

TEST(Cost, StateBitsAreTheFlipFlopsBesideTheControl) {
  NEEDS_TOOL("yosys");
  // Control is the handshake (4) and whatever the scheme has of these, for 16 frames:
  const int mask = 16;
  const int index = 4;
  const auto serial_search = [&](int key) { return mask + key + 2 * index + 3; };
  const auto stamp_write = [&](int stamp) { return stamp + index; };
  const std::map<std::string, int> control = {{"lru:bits=5:shift=2", serial_search(5) + 5},
                                              {"aging:bits=5", serial_search(6) + 6},
                                              {"lfu:bits=5", serial_search(5) + 5},
                                              {"working-set-exact:k=16", serial_search(5) + 5},
                                              {"lru:hw=list", mask + 2 * index},
                                              {"lru:hw=matrix", mask + index},
                                              {"lru:hw=pte:bits=5", stamp_write(5) + 5},
                                              {"lru:hw=tlb:bits=5", stamp_write(5) + 5 + 1},
                                              {"clock", 0}};
  std::string policies;
  for (const auto& scheme : control) policies += (policies.empty() ? "" : ",") + scheme.first;
  const auto results = costs("--frames 16 --policy " + policies);
  ASSERT_EQ(results.size(), control.size());
  for (const auto& result : results) {
    const std::string policy = result["config"]["policy"];
    EXPECT_EQ(result["cost"]["tracker"]["flip_flops"],
              result["cost"]["state_bits"].get<int>() + 4 + control.at(policy))
        << policy;
  }
}

TEST(Cost, SweepAddsTheMeasurementsAndStoresThem) {
  NEEDS_TOOL("sta");
  const std::string sweep =
      "sweep --workload zipf --policy clock,aging:bits=5 --frames 16 --out r" + kSmallMmu;
  output_of(sweep);
  const auto points = json_lines(output_of(sweep + "--cost --json"));
  const auto& aging = points.at(1)["cost"];
  EXPECT_EQ(aging, costs("--policy aging:bits=5 --frames 16").at(0)["cost"]);
  for (const char* figure : {"cells", "area", "ice40_luts"}) {
    EXPECT_GT(aging["tracker"][figure], points.at(0)["cost"]["tracker"][figure]) << figure;
    EXPECT_GT(aging["mmu"][figure], aging["tracker"][figure]) << figure;
  }
  EXPECT_GT(aging["tracker"]["critical_path_ns"], 1);
  EXPECT_LT(aging["tracker"]["critical_path_ns"], 5);
  output_of("report r");
  EXPECT_THAT(get_file("r/report.html"), HasSubstr("\"area\":" + aging["tracker"]["area"].dump()));
}

TEST(Cost, UsersModuleIsTheOneSynthesized) {
  NEEDS_TOOL("yosys");
  put_file("mine/lru_counter.sv", "module lru_counter(input nonsense");
  EXPECT_THAT(refusal_of("cost --rtl-dir mine --frames 2" + kSmallMmu),
              HasSubstr("lru_counter.sv:1"));
}

TEST(Cost, WithoutYosysGivesBitsAndNoEstimate) {
  const Outcome outcome = shell(
      "PATH=$(dirname \"$(command -v pagewave)\") pagewave cost --policy aging --frames 8 --json");
  const auto cost = json_lines(outcome.out).at(0)["cost"];
  EXPECT_EQ(cost["state_bits"], 72);
  EXPECT_TRUE(cost["tracker"]["area"].is_null());
  EXPECT_THAT(outcome.err, HasSubstr("apt install yosys"));
}

TEST(Cost, RefusesHoursOfWorkAndABadLibrary) {
  NEEDS_TOOL("yosys");
  EXPECT_THAT(refusal_of("cost --policy lru:hw=matrix --frames 16,1024"), HasSubstr("hours"));
  put_file("notes.lib", "not a library");
  EXPECT_THAT(refusal_of("cost --liberty notes.lib"), HasSubstr("Liberty"));
}

}  // namespace
}  // namespace pagewave::test
