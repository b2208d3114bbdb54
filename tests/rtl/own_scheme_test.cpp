#include <fmt/format.h>

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

class RtlOwnScheme : public testing::Test {
 protected:
  void SetUp() override { NEEDS_TOOL("verilator"); }

  // Verilog-2001 that evicts the frame of the last store, or frame 0 once a tick has come.
  static void put_last_store(const std::string& folder, int cycles) {
    put_file(folder + "/last_store.v", fmt::format(R"(
      module last_store #(parameter Frames = 4, parameter SEARCH_CYCLES = {}) (
          input clk_i, input [1:0] frame_i, input touch_i, input store_i, input tick_i,
          input search_i, output done_o, output reg [1:0] victim_o);
        reg [31:0] waited;
        always @(posedge clk_i) begin
          if (touch_i && store_i) victim_o <= frame_i;
          if (tick_i) victim_o <= 0;
          waited <= search_i ? waited + 1 : 1;
        end
        assign done_o = waited == SEARCH_CYCLES;
      endmodule)",
                                                   cycles));
  }

  const std::string machine_ = " --frames 4 --mode sv32 --tlb-entries 2 --policy last-store";
};

TEST_F(RtlOwnScheme, SeesStoresAndTicksAndTakesItsOwnTimeOnEveryEngine) {
  put_last_store("mine", 3);
  const std::string arguments = "--refs '0,1,2w,3,4,2,0|5,0' --rtl-dir mine" + machine_;
  const auto result = run(arguments);
  EXPECT_EQ(result["page_faults"], 8);
  EXPECT_EQ(result["cycle_breakdown"]["os_victim"], 4 * (1 + 3));
  EXPECT_EQ(result["user_rtl"], "mine");
  EXPECT_TRUE(result["scheme"]["state_bits"].is_null());
  for (const char* engine : {" --engine fast", " --engine rtl", " --lockstep"})
    EXPECT_EQ(counters(run(arguments + engine)), counters(result)) << engine;
}

TEST_F(RtlOwnScheme, SweepsItsFoldersAndParametersBesideTheBuiltIns) {
  put_last_store("a", 3);
  put_last_store("b", 5);
  const auto points = json_lines(output_of("sweep --json --refs 0,1,2,3,4 --rtl-dir a,b" +
                                           machine_ + ",last-store:search-cycles=5,fifo"));
  std::vector<std::pair<int, std::string>> seen;
  seen.reserve(points.size());
  for (const auto& point : points)
    seen.emplace_back(point["cycle_breakdown"]["os_victim"], point.value("user_rtl", ""));
  using testing::Pair;
  EXPECT_THAT(seen, ElementsAre(Pair(4, "a"), Pair(6, "a"), Pair(1, ""), Pair(6, "b"), Pair(6, "b"),
                                Pair(1, "")));
}

// It evicts frame 0, unless that holds the page that left before the last one.
constexpr const char* kGhostScheme = R"(
  module ghost #(parameter Frames = 2) (
      input clk_i, rst_ni, load_i, evict_i, search_i, frame_i, input [63:0] page_i,
      input [1:0] candidates_i, output done_o, victim_o);
    reg [7:0] last_left, left_before;
    reg came_back;
    always @(posedge clk_i) begin
      if (evict_i) {left_before, last_left} <= {last_left, page_i[7:0]};
      if (load_i && !frame_i) came_back <= page_i[7:0] == left_before;
      if (!rst_ni) {last_left, left_before, came_back} <= 0;
    end
    assign {done_o, victim_o} = {search_i, !candidates_i[0] || (came_back && candidates_i[1])};
  endmodule)";

constexpr const char* kGhostMachine =
    " --policy ghost --frames 2 --mode sv32 --tlb-entries 2 --rtl-dir mine";

TEST_F(RtlOwnScheme, RemembersPagesThatHaveLeftOnEveryEngine) {
  put_file("mine/ghost.v", kGhostScheme);
  EXPECT_EQ(faults(std::string("--refs 1,2,3,5,4,5") + kGhostMachine), 6);
  const std::string arguments = std::string("--refs 1,2,3,1,4,1") + kGhostMachine;
  const auto result = run(arguments);
  EXPECT_EQ(result["page_faults"], 5);
  for (const char* engine : {" --engine fast", " --engine rtl"})
    EXPECT_EQ(counters(run(arguments + engine)), counters(result)) << engine;

  output_of("run --waves w.vcd " + arguments);
  const std::string layout = get_file("w.gtkw");
  EXPECT_LT(layout.find("came_back"), layout.find("page_faults"));
}

TEST_F(RtlOwnScheme, IsToldWhatWasCheckedAndNothingOfAModel) {
  put_file("mine/ghost.v", kGhostScheme);
  const std::string verify = std::string("verify --cycles 5000") + kGhostMachine;
  for (const std::string& command :
       {verify, std::string("run --refs 1,2,3 --lockstep") + kGhostMachine})
    EXPECT_THAT(output_of(command),
                testing::AllOf(HasSubstr("has no model"), Not(HasSubstr("matched the model"))));
  put_file("mine/ghost.v",
           "module ghost #(parameter Frames = 2) (input clk_i, search_i, output done_o, victim_o);"
           "assign {done_o, victim_o} = {search_i, 1'b0}; endmodule");
  EXPECT_THAT(shell("pagewave " + verify).err, HasSubstr("not a candidate"));
}

TEST(Cost, SchemeThatIsOnlyVerilogGetsAnEnergy) {
  NEEDS_TOOL("yosys");
  put_file("mine/ghost.v", kGhostScheme);
  const auto energy = run(std::string("--refs 1,2,3,1 --cost") + kGhostMachine)["energy_uj"];
  EXPECT_GT(energy["tracker"], 0);
  EXPECT_GT(energy["leakage_itrs_hp"], 0);
}

TEST_F(RtlOwnScheme, MistakesAreExplained) {
  put_last_store("mine", 3);
  EXPECT_THAT(refusal_of("run --refs 1 --rtl-dir mine"), HasSubstr("would use nothing"));
  EXPECT_THAT(refusal_of("run --refs 1 --policy last-store"), HasSubstr("there is no"));
  put_file("mine/tracker.sv", "module tracker; endmodule");
  EXPECT_THAT(refusal_of("run --refs 1 --rtl-dir mine" + machine_),
              HasSubstr("tracker.sv lacks the parameter Socket"));
  put_file("mine/half.sv", "module half #(Frames = 1) (input clk_i, search_i); endmodule");
  EXPECT_THAT(refusal_of("run --refs 1 --rtl-dir mine"),
              HasSubstr("half.sv: a scheme needs the port done_o"));
}

TEST_F(RtlOwnScheme, TrackerFromOutsideRunsInLockstepWithItsTwin) {
  const std::string command =
      "weighted-pagewave run --workload zipf:refs=2000:writes=30 --frames 12 "
      "--tlb-entries 2 --mode sv32 --policy weighted:bits=5 --lockstep";
  EXPECT_THAT(shell(command).err, HasSubstr("weighted_counts.sv"));
  const Outcome outcome = shell(command + " --rtl-dir " + source_path("examples/own-tracker"));
  EXPECT_THAT(outcome.out, HasSubstr("The RTL matched the model")) << outcome.err;
}

}  // namespace
}  // namespace pagewave::test
