// Designs that are right, but take their own time.
#include "tb/rtl/rtl_instance.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

class RtlSlowDesign : public testing::Test {
 protected:
  void SetUp() override { NEEDS_TOOL("verilator"); }

  // Puts one of the project's modules in mine/, with `from` changed to `to` after its ports, and
  // `extra` at the start of its body.
  static void rewrite(const std::string& module, const std::string& extra, const std::string& from,
                      const std::string& to) {
    std::string text(own_module(module));
    const std::size_t body = text.find("\n);\n") + 4;
    ASSERT_NE(text.find(from, body), std::string::npos);
    for (std::size_t at = body; (at = text.find(from, at)) != std::string::npos; at += to.size())
      text.replace(at, from.size(), to);
    put_file("mine/" + module + ".sv", text.insert(body, extra));
  }

  static nlohmann::json on_both_clocks(const std::string& arguments) {
    nlohmann::json gated = run(arguments + " --rtl-dir mine");
    EXPECT_EQ(counters(run(arguments + " --rtl-dir mine --clock free")), counters(gated));
    return gated;
  }

  static std::uint64_t spent(const nlohmann::json& result, const char* activity) {
    return result["cycle_breakdown"][activity];
  }

  const std::string machine_ =
      "--refs 1,2,1,3,3,2 --frames 2 --tlb-entries 2 --mode sv32 --disk-latency 200";
};

TEST_F(RtlSlowDesign, SlowTlbIsChargedToLookups) {
  // It keeps req_ready_o high, and answers later than the spare edges would reach.
  rewrite("tlb",
          "logic [99:0] late; logic [63:0] asked; logic [1:0] kind;\n"
          "always_ff @(posedge clk_i) begin\n"
          "  late <= rst_ni ? {late[98:0], req_valid_i} : '0;\n"
          "  if (req_valid_i) {asked, kind} <= {req_vaddr_i, req_access_i};\n"
          "end // end of the delay\n",
          "req_valid_i", "late[99]");
  ASSERT_EQ(shell("sed -i '/end of the delay/,$ {s/req_vaddr_i/asked/g; s/req_access_i/kind/g}' "
                  "mine/tlb.sv")
                .status,
            0);
  const auto ours = run(machine_);
  const auto slow = on_both_clocks(machine_);
  EXPECT_EQ(spent(slow, "tlb_lookup"), 101 * spent(ours, "tlb_lookup"));
  EXPECT_EQ(spent(slow, "walk"), spent(ours, "walk"));
}

TEST_F(RtlSlowDesign, SlowWalkerIsChargedToWalks) {
  rewrite("walker",
          "logic [99:0] late; logic [63:0] held;\n"
          "always_ff @(posedge clk_i) begin\n"
          "  late <= rst_ni ? {late[98:0], pte_rsp_valid_i} : '0;\n"
          "  if (pte_rsp_valid_i) held <= pte_rsp_data_i;\n"
          "end // end of the delay\n",
          "pte_rsp_valid_i", "late[99]");
  ASSERT_EQ(shell("sed -i '/end of the delay/,$ s/pte_rsp_data_i/held/g' mine/walker.sv").status,
            0);
  const auto ours = run(machine_);
  const auto slow = on_both_clocks(machine_);
  const auto accesses =
      ours["walker_reads"].get<unsigned>() + ours["walker_writes"].get<unsigned>();
  EXPECT_EQ(spent(slow, "tlb_lookup"), spent(ours, "tlb_lookup"));
  EXPECT_EQ(spent(slow, "walk"), spent(ours, "walk") + std::uint64_t{100} * accesses);
}

TEST_F(RtlSlowDesign, WorkThatNoPinShowsIsFinished) {
  const std::string check =
      "always @(posedge clk_i) if (req_valid_i && busy) $error(\"cut short\");\n";
  const std::string counting =
      "logic [5:0] left; wire busy = left != 0;\n"
      "always @(posedge clk_i) left <= fence_valid_i ? 6'd50 : left - 6'(busy);\n";
  // No signal of this one changes while it waits.
  const std::string waiting =
      "logic busy; logic [63:0] due;\n"
      "always @(posedge clk_i) if (fence_valid_i) {busy, due} <= {1'b1, $time + 64'd50};\n"
      "                        else if ($time == due) busy <= 1'b0;\n";
  const std::string on_the_heap =
      "int left[int]; logic busy;\n"
      "always @(posedge clk_i) begin\n"
      "  if (fence_valid_i) left[0] = 50; else if (left[0] > 0) left[0] = left[0] - 1;\n"
      "  busy <= left[0] > 0;\n"
      "end\n";
  for (const std::string& work : {counting, waiting, on_the_heap}) {
    rewrite("tlb", work + check, "stale_q", "stale_q");
    EXPECT_EQ(run(machine_ + " --rtl-dir mine")["cycles"], run(machine_)["cycles"]);
  }
}

TEST_F(RtlSlowDesign, AnEdgeIsKnownToChangeNothingOnlyAtRest) {
  const MmuConfig config{Geometry(Mode::kSv32), {1, 2}, {}};
  RtlInstance rtl(RtlSources(""), mmu_design(config));
  rtl.edge(true);
  for (int edge = 0; edge < 3; ++edge) rtl.edge();
  EXPECT_TRUE(rtl.edge_changes_nothing());
  rtl.find("", "req_valid_i").write(1);
  EXPECT_FALSE(rtl.edge_changes_nothing());
}

TEST_F(RtlSlowDesign, SearchMayTakeItsOwnTime) {
  rewrite("search_serial",
          "int waited;\nalways_ff @(posedge clk_i) waited <= searching_i ? waited + 1 : 0;\n",
          "searching_i", "(searching_i && waited >= 50000)");
  const auto ours = run(machine_);
  const auto slow = on_both_clocks(machine_);
  EXPECT_EQ(slow["page_faults"], ours["page_faults"]);
  EXPECT_EQ(spent(slow, "os_victim"),
            spent(ours, "os_victim") + 50000 * ours["evictions"].get<std::uint64_t>());
}

TEST_F(RtlSlowDesign, FreeRunningCounterSeesEveryCycle) {
  rewrite("timer",
          "int edges;\nalways_ff @(posedge clk_i) begin\n"
          "  edges <= rst_ni ? edges + 1 : 0;\n"
          "  if (rst_ni && elapse_valid_i) $display(\"data in cycle %0d\", edges);\nend\n",
          "endmodule", "endmodule");
  const std::string arguments = machine_ + " --policy aging";
  const std::uint64_t cycles = run(arguments)["cycles"];
  const Outcome outcome = shell("pagewave run " + arguments + " --rtl-dir mine --clock free");
  EXPECT_THAT(outcome.out + outcome.err,
              HasSubstr("data in cycle " + std::to_string(cycles - 1) + "\n"));
}

}  // namespace
}  // namespace pagewave::test
