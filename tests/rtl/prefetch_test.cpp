#include "tb/rtl/rtl_design.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

// Our own TLB, in front of which each walk is followed by one for the next page. What that finds is
// thrown away, but the walker has marked it.
constexpr const char* kPrefetchingShell = R"(
  logic asks, is_free, is_behind_q, is_asked_q;
  logic [63:0] asked_vaddr, next_q;
  logic [1:0] asked_access;
  assign is_free       = !is_behind_q;
  assign walk_valid_o  = is_free ? asks : !is_asked_q;
  assign walk_vaddr_o  = is_free ? asked_vaddr : next_q;
  assign walk_access_o = is_free ? asked_access : `PREFETCH;
  always_ff @(posedge clk_i) begin
    if (is_free) next_q <= asked_vaddr ^ 64'h1000;
    is_asked_q  <= is_behind_q && !refill_valid_i && (is_asked_q || walk_ready_i);
    is_behind_q <= rst_ni && (is_behind_q ^ refill_valid_i);
  end
  demand_tlb #(Levels, OffsetBits, Sets, Ways) u_demand (
      .walk_valid_o(asks), .walk_vaddr_o(asked_vaddr), .walk_access_o(asked_access),
      .walk_ready_i(walk_ready_i && is_free), .refill_valid_i(refill_valid_i && is_free), .*);
endmodule
)";

// It takes a request during such a walk, but looks it up only afterwards.
constexpr const char* kHoldingShell = R"(
  logic is_held_q, is_ready;
  logic [63:0] held_vaddr_q;
  logic [1:0] held_access_q;
  assign req_ready_o = is_ready && !is_held_q;
  always_ff @(posedge clk_i) begin
    is_held_q <= rst_ni && !is_free && (is_held_q || (req_valid_i && req_ready_o));
    if (!is_held_q) {held_vaddr_q, held_access_q} <= {req_vaddr_i, req_access_i};
  end
  demand_tlb #(Levels, OffsetBits, Sets, Ways) u_demand (
      .req_valid_i(is_free && (is_held_q || req_valid_i)), .req_ready_o(is_ready),
      .req_vaddr_i(is_held_q ? held_vaddr_q : req_vaddr_i),
      .req_access_i(is_held_q ? held_access_q : req_access_i),)";

class RtlPrefetch : public testing::Test {
 protected:
  void SetUp() override { NEEDS_TOOL("verilator"); }

  static void put_prefetcher(const std::string& access) {
    std::string ours(own_module("tlb"));
    put_file("mine/tlb.sv", "`define PREFETCH 2'd" + access + "\n" +
                                ours.substr(0, ours.find("  localparam")) + kPrefetchingShell);
    put_file("mine/demand_tlb.sv", ours.replace(ours.find("module tlb"), 10, "module demand_tlb"));
  }

  const std::string machine_ = " --mode sv39 --tlb-entries 4 --policy fifo --rtl-dir mine";
};

TEST_F(RtlPrefetch, MaySetAAndIsToldHowOftenButMayNotSetD) {
  put_prefetcher("0");
  EXPECT_THAT(output_of("verify tlb --behaviour --cycles 20000" + machine_),
              HasSubstr("A set ahead of use"));
  put_prefetcher("1");
  EXPECT_THAT(shell("pagewave verify tlb --behaviour --cycles 20000" + machine_).out,
              HasSubstr("not true: R and M"));
}

TEST_F(RtlPrefetch, HitDuringAWalkInTheBackgroundIsALookup) {
  put_prefetcher("0");
  const auto result = run("--workload zipf:refs=2000:pages=6" + machine_);
  EXPECT_EQ(result["cycle_breakdown"]["tlb_lookup"], 2000 + result["page_faults"].get<int>());
}

TEST_F(RtlPrefetch, HitThatWaitsForSuchAWalkIsChargedAlikeOnBothClocks) {
  put_prefetcher("0");
  std::string text = get_file("mine/tlb.sv");
  const std::string instance = "demand_tlb #(Levels, OffsetBits, Sets, Ways) u_demand (";
  put_file("mine/tlb.sv", text.replace(text.find(instance), instance.size(), kHoldingShell));
  const std::string arguments = "--workload zipf:refs=500:pages=6 --disk-latency 100" + machine_;
  const auto gated = run(arguments);
  EXPECT_GT(gated["cycle_breakdown"]["tlb_lookup"], 1000);
  EXPECT_EQ(counters(gated), counters(run(arguments + " --clock free")));
}

}  // namespace
}  // namespace pagewave::test
