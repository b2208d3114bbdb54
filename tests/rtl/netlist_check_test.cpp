// `cost` must not price a circuit that Yosys has misread.
#include "tb/rtl/rtl_design.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

const std::string kCostOfMine =
    "cost --rtl-dir mine --policy lru:bits=4 --frames 2 --mode sv32 --tlb-entries 1 --json";

// Each edit is a piece of the project's own module, and what takes its place.
void put_edited(const std::string& module, const std::map<std::string, std::string>& edits) {
  std::string text(own_module(module));
  for (const auto& [right, edited] : edits) {
    ASSERT_NE(text.find(right), std::string::npos) << right;
    text.replace(text.find(right), right.size(), edited);
  }
  put_file("mine/" + module + ".sv", text);
}

TEST(RtlNetlist, CodeThatOnlyASimulatorSeesIsRefused) {
  NEEDS_TOOL("verilator");
  put_edited("lru_counter",
             {{"references_q + 1'b1", "references_q\n`ifndef SYNTHESIS\n + 1'b1\n`endif\n"}});
  EXPECT_THAT(refusal_of(kCostOfMine),
              testing::AllOf(HasSubstr("builds another circuit"), HasSubstr("reply_data_o")));
  EXPECT_FALSE(exists(scratch() / "behaviour.vcd"));
}

// Yosys 0.23 and 0.52 take each member of an element for a new wire.
TEST(RtlNetlist, AnArrayOfStructsIsCostedRightlyOrRefused) {
  NEEDS_TOOL("verilator");
  put_edited("tlb_entry", {{"page_q   <= page_i;", "tags[0] <= {page_i, 1'b0};"},
                           {"page_q, compared;", R"(page_q, compared;
  typedef struct packed { logic [PageBits-1:0] page; logic spare; } tag_t;
  tag_t tags[2];
  assign page_q = tags[0].page;)"}});
  const Outcome outcome = shell("pagewave " + kCostOfMine);
  if (outcome.status == 0) {
    const auto plain = json_lines(
        output_of("cost --policy lru:bits=4 --frames 2 --mode sv32 --tlb-entries 1 --json"));
    EXPECT_EQ(json_lines(outcome.out).at(0)["cost"]["mmu"]["flip_flops"],
              plain.at(0)["cost"]["mmu"]["flip_flops"]);
    EXPECT_THAT(outcome.err, Not(HasSubstr("implicitly declared")));
  } else {
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err,
                testing::AllOf(HasSubstr("builds another circuit"), HasSubstr("Yosys warns")));
  }
}

TEST(RtlNetlist, AHarmlessWarningIsShownEveryTime) {
  NEEDS_TOOL("verilator");
  put_edited("lru_counter", {{"endmodule", "assign undeclared = touch_i;\nendmodule"}});
  for (int time = 0; time < 2; ++time) {
    const Outcome outcome = shell("pagewave " + kCostOfMine);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, testing::ContainsRegex("Yosys warns:\n  lru_counter.sv:.*undeclared"));
  }
}

}  // namespace
}  // namespace pagewave::test
