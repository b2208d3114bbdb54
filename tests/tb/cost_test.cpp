#include <cmath>

#include "tb/config/options.h"
#include "tb/cost/real_design.h"
#include "tb/cost/sram.h"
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

TEST(Cost, OwnCellsGiveAreaAndSpeedWithNoLibraryInstalled) {
  NEEDS_TOOL("sta");
  const auto cost = costs("--policy aging:bits=4 --frames 8 --liberty plain180").at(0)["cost"];
  EXPECT_EQ(cost["library"], "plain180");
  // osu018 gives 19,851 square microns and 2.58 ns.
  EXPECT_NEAR(cost["tracker"]["area"], 19851, 3000);
  EXPECT_NEAR(cost["tracker"]["critical_path_ns"], 2.58, 0.8);
  EXPECT_GT(cost["node"]["logic_mm2"], 0);
}

TEST(Cost, Sv32KeepsNineBitsOfAnAsidInSram) {
  const MmuConfig mmu = hardware_for(make_config({{"mode", "sv32"}, {"tlb-ways", "1"}})).mmu;
  EXPECT_EQ(real_mmu_without_tracker(mmu).rams.at(0).word_bits, 20 + 22 + 9 + 2 + 7);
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

TEST(Cost, AnswersForAMillionFramesFromSmallCopies) {
  NEEDS_TOOL("sta");
  const auto results =
      costs("--frames 1048576 --policy lru:bits=5,aging:bits=2 --node 22 --l1 32K");
  const auto& stamps = results.at(0)["cost"]["node"];
  EXPECT_TRUE(results.at(0)["cost"]["tracker"]["area"].is_null());
  const double stamps_and_mask = sram_cost({"", 1 << 20, 5}, Nanometres{22}).area_mm2 +
                                 sram_cost({"", 1 << 14, 64}, Nanometres{22}).area_mm2;
  EXPECT_DOUBLE_EQ(stamps["sram_mm2"], stamps_and_mask);
  EXPECT_GT(stamps["logic_mm2"], 0);
  EXPECT_LT(stamps["logic_mm2"], stamps_and_mask / 1000);
  EXPECT_DOUBLE_EQ(stamps["share_of_last_cache"],
                   stamps["area_mm2"].get<double>() / stamps["last_cache_mm2"].get<double>());
  EXPECT_EQ(stamps["meets_clock"], true);
  EXPECT_THAT(output_of("cost --frames 1048576 --policy lru:bits=5 --clock-mhz 9000" + kSmallMmu),
              HasSubstr("MISSES"));

  const auto& registers = results.at(1)["cost"]["node"];
  EXPECT_EQ(registers["logic_copies"], (1 << 20) / 64);
  EXPECT_TRUE(registers["meets_clock"].is_null());
}

RealDesign tracker_for_4_gib(const std::string& policy, Settings more = {}) {
  more.insert({{"policy", policy}, {"frames", "1048576"}});
  return real_tracker(hardware_for(make_config(more)).mmu);
}

std::string logic_of(const RealDesign& design) {
  return design.logic.value_or(RtlDesign{}).describe();
}

TEST(Cost, SmallCopyKeepsEveryEntryOfATableOfFewSets) {
  const RealDesign design = tracker_for_4_gib("lru:hw=cached:ways=64");
  EXPECT_TRUE(design.rams.empty());
  EXPECT_THAT(logic_of(design), HasSubstr(".Frames(4096)"));
  EXPECT_NEAR(design.scale, 85.0 / 77, 0.01);
}

TEST(Cost, TableOfManySetsIsSramAsATlbIs) {
  const RealDesign log = tracker_for_4_gib("lru:hw=log:filter=512");
  EXPECT_EQ(log.rams.at(0).bits(), 512 * 21);
  EXPECT_THAT(logic_of(log), HasSubstr(".Filter(2)"));
  EXPECT_EQ(log.scale, 1);

  const RealDesign cached = tracker_for_4_gib("lru:hw=cached");
  EXPECT_EQ(cached.rams.at(0).bits() + cached.rams.at(1).bits(), 64 * (21 + 64));
  EXPECT_THAT(logic_of(cached), HasSubstr(".Entries(8)"));

  EXPECT_TRUE(tracker_for_4_gib("lru:hw=tlb").rams.empty());
  const RealDesign in_tlb =
      tracker_for_4_gib("lru:hw=tlb", {{"tlb-entries", "64"}, {"tlb-ways", "4"}});
  EXPECT_EQ(in_tlb.rams.at(0).bits(), 64 * (21 + 64));
  EXPECT_THAT(logic_of(in_tlb), testing::EndsWith("TlbEntries=4"));
}

TEST(Cost, CountsTheWriteBufferOfATrackerThatUsesIt) {
  NEEDS_TOOL("sta");
  const auto results = costs("--frames 16 --policy lru:hw=pte,clock --l1 32K --write-buffer 16");
  const SramCost buffer = sram_cost({"", 16, 4 + 64, RamPorts::kReadAndWrite}, Nanometres{45});
  EXPECT_DOUBLE_EQ(results.at(0)["cost"]["node"]["sram_mm2"], buffer.area_mm2);
  EXPECT_GT(results.at(0)["cost"]["node"]["leakage_mw"]["itrs_hp"], buffer.leakage_mw);
  EXPECT_EQ(results.at(1)["cost"]["node"]["sram_mm2"], 0);
}

TEST(Cost, TimesTheMmuWithoutItsTracker) {
  NEEDS_TOOL("sta");
  const auto results = costs("--frames 16 --policy clock,lru:hw=pte");
  const auto& bare = results.at(0)["cost"];
  EXPECT_NEAR(bare["node"]["mmu_ns"], bare["mmu"]["critical_path_ns"].get<double>() * 45 / 180,
              0.001);
  EXPECT_EQ(results.at(1)["cost"]["node"]["mmu_ns"], bare["node"]["mmu_ns"]);
}

TEST(Sram, FollowsCactiAtItsPointsAndBetweenThem) {
  const auto of_bytes = [](std::uint64_t bytes) {
    return sram_cost({"", bytes / 4, 32}, Nanometres{45});
  };
  EXPECT_NEAR(of_bytes(65536).area_mm2, 0.199, 0.01);
  EXPECT_DOUBLE_EQ(of_bytes(65536).read_pj, 16.0);
  EXPECT_NEAR(of_bytes(131072).read_pj, std::sqrt(16.0 * 26.3), 1e-9);
  EXPECT_DOUBLE_EQ(of_bytes(16 << 20).leakage_mw, 2 * of_bytes(8 << 20).leakage_mw);
  EXPECT_GT(of_bytes(65536).leakage_mw / of_bytes(65536).lstp_leakage_mw.value_or(1), 4000);
  EXPECT_FALSE(sram_cost({"", 1024, 32}, Nanometres{90}).lstp_leakage_mw);
}

TEST(Energy, FollowsTheRunsCounts) {
  const auto energy = [](const std::string& options) {
    return json_lines(shell("PATH=$(dirname \"$(command -v pagewave)\") pagewave run --refs "
                            "1,2,1,3 --frames 2 --cost --json " +
                            options)
                          .out)
        .at(0)["energy_uj"];
  };
  const SramCost stamps = sram_cost({"", 2, 64}, Nanometres{45});
  const double mask_read = sram_cost({"", 1, 64}, Nanometres{45}).read_pj;
  EXPECT_NEAR(energy("")["tracker"].get<double>() * 1e6,
              (4 + 3) * stamps.write_pj + 2 * stamps.read_pj + mask_read, 1e-9);
  EXPECT_EQ(energy("")["added_dram"], 0);
  EXPECT_NEAR(energy("--policy lru:hw=pte")["added_dram"], (4 + 3 + 2) * 0.002, 1e-12);
  const double seconds = run("--refs 1,2,1,3 --frames 2")["cycles"].get<double>() * 1e-9;
  const double watts =
      (stamps.leakage_mw + sram_cost({"", 1, 64}, Nanometres{45}).leakage_mw) * 1e-3;
  EXPECT_NEAR(energy("")["leakage_itrs_hp"], watts * seconds * 1e6, 1e-12);
  const auto cached = energy("--policy lru:hw=pte --l1 32K");
  EXPECT_GT(cached["added_caches"], 0);
  EXPECT_LT(cached["added_dram"], 2 * 0.002);
  EXPECT_TRUE(energy("")["cache_leakage_itrs_hp"].is_null());
  const double cached_ns = run("--refs 1,2,1,3 --frames 2 --policy lru:hw=pte --l1 32K")["cycles"];
  EXPECT_NEAR(cached["cache_leakage_itrs_hp"],
              sram_cost({"", 4096, 64}, Nanometres{45}).leakage_mw * cached_ns * 1e-6, 1e-9);
  const SramCost buffer = sram_cost({"", 4, 1 + 64, RamPorts::kReadAndWrite}, Nanometres{45});
  EXPECT_NEAR(energy("--policy lru:hw=pte --l1 32K --write-buffer 4")["tracker"].get<double>() -
                  cached["tracker"].get<double>(),
              (4 + 3) * (buffer.read_pj + buffer.write_pj) * 1e-6, 1e-12);
  EXPECT_TRUE(energy("--policy opt").is_null());

  // Three loads, and of the four references all or only the first. The state is one word.
  const SramCost word = sram_cost({"", 1, 64, RamPorts::kReadAndWrite}, Nanometres{45});
  const std::string one_stamp = "--policy lru:hw=cached:bits=8:entries=1:ways=1:every=";
  EXPECT_NEAR(energy(one_stamp + "1")["tracker"].get<double>() * 1e6,
              7 * (word.read_pj + word.write_pj), 1e-9);
  EXPECT_NEAR(energy(one_stamp + "4")["tracker"].get<double>() * 1e6,
              4 * (word.read_pj + word.write_pj), 1e-9);
}

TEST(Cost, RefusesHoursOfWorkAndBadOptions) {
  NEEDS_TOOL("yosys");
  EXPECT_THAT(refusal_of("cost --tlb-entries 1024"), HasSubstr("hours"));
  EXPECT_THAT(refusal_of("cost --node 7"), HasSubstr("90, 45, 32 and 22"));
  EXPECT_THAT(refusal_of("run --refs 1 --node 22"), HasSubstr("needs --cost"));
  EXPECT_THAT(refusal_of("cost --liberty-node 45"), HasSubstr("needs --liberty"));
  put_file("notes.lib", "not a library");
  EXPECT_THAT(refusal_of("cost --liberty notes.lib"), HasSubstr("Liberty"));
}

}  // namespace
}  // namespace pagewave::test
