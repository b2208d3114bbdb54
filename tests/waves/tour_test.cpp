// Each test holds a paragraph of waves/README.md to a fresh dump.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tb/io/files.h"
#include "tests/support/support.h"
#include "tests/waves/dump.h"

namespace pagewave::test {
namespace {

Dump scene(const std::string& name) {
  const std::string stem = source_path("waves/" + name);
  output_of(fmt::format("run --check --config '{}.toml' --waves {}.vcd", stem, name));
  for (const std::string type : {".vcd", ".gtkw"}) {
    EXPECT_TRUE(get_file(name + type) == read_file("the tour", stem + type))
        << name << " is stale: run waves/regenerate";
  }
  return Dump(get_file(name + ".vcd"));
}

std::vector<std::uint64_t> each_frame(const Dump& dump, std::uint64_t cycle,
                                      const std::string& stem, int frames) {
  std::vector<std::uint64_t> values;
  values.reserve(static_cast<std::size_t>(frames));
  for (int frame = 0; frame < frames; ++frame)
    values.push_back(dump.at(cycle, fmt::format("tracker.{}_{}", stem, frame)));
  return values;
}

TEST(Tour, Hit) {
  const Dump dump = scene("1-hit");
  EXPECT_EQ(dump.at(70, "tlb.req_vaddr_i"), 0x1000U);
  EXPECT_THAT(dump.cycles_with("tlb.rsp_hit_o"), ElementsAre(71, 73, 75));
  EXPECT_EQ(dump.at(71, "tlb.way"), 0U);
  EXPECT_EQ(dump.cycles_with("walker.state", "idle").size(), dump.drawn_cycles());
  EXPECT_EQ(dump.at(72, "tracker.stamp_0"), 2U);
}

TEST(Tour, MissAndWalk) {
  const Dump dump = scene("2-miss");
  EXPECT_THAT(dump.cycles_with("tlb.req_valid_i"), ElementsAre(70));
  EXPECT_THAT(dump.cycles_with("walker.state", "read"), ElementsAre(72, 75));
  EXPECT_EQ(dump.at(72, "walker.level"), 1U);
  EXPECT_EQ(dump.at(75, "walker.level"), 0U);
  EXPECT_THAT(dump.cycles_with("walker.refill_valid_o"), ElementsAre(78));
  EXPECT_THAT(dump.cycles_with("tlb.rsp_valid_o"), ElementsAre(79));
  EXPECT_EQ(dump.at(79, "tlb.rsp_hit_o"), 0U);
}

TEST(Tour, FirstStore) {
  const Dump dump = scene("3-first-store");
  EXPECT_THAT(dump.cycles_with("tlb.req_access_i", "store"), ElementsAre(35, 48));
  EXPECT_THAT(dump.cycles_with("walker.pte_req_op_o", "compare_write"), ElementsAre(43));
  EXPECT_EQ(dump.at(43, "walker.pte"), 0x15fU);
  EXPECT_EQ(dump.at(46, "walker.refill_pte_o"), 0x1dfU);
  EXPECT_THAT(dump.cycles_with("tlb.rsp_hit_o"), ElementsAre(47, 49));
}

TEST(Tour, FaultWithAModifiedVictim) {
  const Dump dump = scene("4-fault");
  EXPECT_EQ(dump.at(284, "tlb.cause"), 13U);
  EXPECT_EQ(dump.at(292, "tlb.fence_vaddr_i"), 0x1000U);
  EXPECT_THAT(dump.cycles_with("disk.submit_write_i"), ElementsAre(293));
  EXPECT_THAT(dump.cycles_with("disk.submit_valid_i"), ElementsAre(293, 294));
  EXPECT_EQ(dump.at(295, "clock.skipped"), 495U);
  EXPECT_EQ(dump.cycles_with("disk.irq_o").front(), 793U);
  EXPECT_EQ(dump.cycles_with("tlb.req_valid_i").back(), 798U);
}

TEST(Tour, LruSearch) {
  const Dump dump = scene("5-lru-search");
  EXPECT_THAT(each_frame(dump, 126, "stamp", 4), ElementsAre(4, 5, 2, 6));
  EXPECT_THAT(dump.cycles_with("tracker.state", "search"), ElementsAre(126, 127, 128, 129));
  EXPECT_EQ(dump.at(130, "tracker.reply"), 2U);
}

TEST(Tour, StampWraps) {
  const Dump dump = scene("6-stamp-wrap");
  EXPECT_EQ(dump.at(90, "tracker.lru_counter"), 7U);
  EXPECT_EQ(dump.at(91, "tracker.lru_counter"), 0U);
  EXPECT_EQ(dump.at(108, "tracker.lru_counter"), 1U);
  EXPECT_EQ(dump.at(108, "os.reference"), 9U);
  EXPECT_THAT(each_frame(dump, 108, "stamp", 3), ElementsAre(0, 7, 0));
  EXPECT_EQ(dump.at(108, "tracker.reply"), 1U);
}

TEST(Tour, TanenbaumsAging) {
  const Dump dump = scene("7-aging");
  std::vector<std::string> r_bits;
  for (const std::uint64_t tick : dump.cycles_with("timer.tick_take_i"))
    r_bits.push_back(fmt::format("{}", fmt::join(each_frame(dump, tick, "r", 6), "")));
  EXPECT_THAT(r_bits, ElementsAre("101011", "110010", "110101", "100010", "011000"));
  EXPECT_THAT(each_frame(dump, dump.last(), "aging", 6),
              ElementsAre(0b01111000, 0b10110000, 0b10001000, 0b00100000, 0b01011000, 0b00101000));
  EXPECT_EQ(dump.at(dump.last(), "os.victim_page"), 3U);
}

TEST(Tour, ClockHand) {
  const Dump dump = scene("8-clock-hand");
  for (const auto& [cycle, frame] : {std::pair{201U, 1U}, {206U, 2U}, {211U, 0U}, {216U, 1U}}) {
    EXPECT_EQ(dump.at(cycle, "os.pte_frame"), frame);
    EXPECT_EQ(dump.at(cycle, "os.pte_r"), cycle < 216 ? 1U : 0U);
  }
  EXPECT_THAT(dump.cycles_with("tlb.fence_valid_i"), ElementsAre(203, 208, 213, 220));
  EXPECT_EQ(dump.at(dump.last(), "os.victim_frame"), 1U);
}

TEST(Tour, LazyFence) {
  const Dump dump = scene("9-lazy-fence");
  EXPECT_THAT(dump.cycles_with("os.pte_r"), ElementsAre(56, 58));
  EXPECT_THAT(dump.cycles_with("tlb.fence_valid_i"), ElementsAre(82));
  EXPECT_THAT(dump.cycles_with("tlb.rsp_hit_o"), ElementsAre(62, 64));
  EXPECT_EQ(dump.at(77, "os.pte_frame"), 0U);
  EXPECT_EQ(dump.at(dump.last(), "os.victim_frame"), 0U);

  output_of("run --config '" + source_path("waves/9-lazy-fence.toml") +
            "' --lazy-fence=0 --waves-for refs:3 --waves fenced.vcd");
  const Dump fenced(get_file("fenced.vcd"));
  EXPECT_EQ(fenced.at(fenced.last(), "os.victim_frame"), 1U);
}

TEST(Tour, SecondLevels) {
  const Dump dump = scene("10-hierarchy");
  EXPECT_THAT(dump.cycles_with("l2_tlb.answer_valid_o"), ElementsAre(149));
  EXPECT_EQ(dump.cycles_with("walker.state", "idle").size(), dump.drawn_cycles());
  EXPECT_THAT(dump.cycles_with("caches.req_valid_i"), ElementsAre(150, 155));
  EXPECT_EQ(dump.cycles_with("caches.l2", "hit").front(), 151U);
  EXPECT_THAT(dump.cycles_with("caches.done_o"), ElementsAre(145, 154, 156));
}

}  // namespace
}  // namespace pagewave::test
