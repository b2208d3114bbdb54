// Users' modules that were written for an older rtl/.
#include "tb/rtl/adapter.h"

#include "hw/arch/errors.h"
#include "tb/config/options.h"
#include "tb/rtl/core_design.h"
#include "tb/rtl/verilog_text.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

AdaptedRtl adapted(const Settings& machine) {
  return adapt(RtlSources(scratch() / "mine"), mmu_design(hardware_for(make_config(machine)).mmu));
}

// One of the project's modules, as if each name had never been there.
void put_without(const std::string& module,
                 const std::vector<std::pair<std::string, std::string>>& changes) {
  std::string text(own_module(module));
  for (const auto& [from, to] : changes) {
    ASSERT_NE(text.find(from), std::string::npos) << from;
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
      text.replace(at, from.size(), to);
  }
  put_file("mine/" + module + ".sv", text);
}

TEST(VerilogText, FollowsOnlyPagewavesMacros) {
  const std::string text =
      "a `ifdef PAGEWAVE_X b `else c `endif `ifdef MINE d `else e `endif // f\n";
  EXPECT_THAT(verilog_words(text, {{"PAGEWAVE_X", "1"}}), ElementsAre("a", "b", "d", "e"));
  EXPECT_THAT(verilog_words(text, {}), ElementsAre("a", "c", "d", "e"));
}

TEST(VerilogText, ChangesOnlyTheDefaultsOfTheModulesParameters) {
  EXPECT_EQ(
      with_defaults("module m #(A = f(1, 2), localparam B = 2) (); parameter C = 3; endmodule\n"
                    "module n #(A = 1) (); endmodule",
                    "m", {{"A", "7"}, {"B", "8"}, {"C", "9"}}),
      "module m #(A = 7, localparam B = 2) (); parameter C = 9; endmodule\nmodule n #(A = 1) (); "
      "endmodule");
}

TEST(Adapter, PassesANewerParameterOnlyToAMachineThatNeedsIt) {
  put_file("mine/tlb.sv",
           "module tlb #(parameter Latency = 2) (); localparam Absent = 0; endmodule");
  const auto passes = [](const AdaptedRtl& rtl, std::string_view name) {
    const std::vector<Connection> given =
        instances_of(verilog_words(rtl.files.at("mmu.sv")), "tlb").at(0).parameters;
    return std::any_of(given.begin(), given.end(),
                       [&](const Connection& each) { return each.name == name; });
  };
  EXPECT_FALSE(passes(adapted({}), "Latency"));
  EXPECT_TRUE(passes(adapted({}), "Ways"));
  EXPECT_TRUE(passes(adapted({{"tlb-latency", "3"}}), "Latency"));
  EXPECT_THAT(
      [] {
        adapted({{"tlb-entries", "0"}});
      },
      testing::ThrowsMessage<InputError>(HasSubstr("tlb.sv lacks the parameter Absent")));
}

TEST(Adapter, InnerModuleMayHaveAnyPortsUnderOneThatHasOurs) {
  put_file("mine/tlb_array.sv", "module tlb_array(input va, output pa); endmodule");
  EXPECT_THAT(refusal_of("policies --rtl-dir mine"), HasSubstr("pagewave wrap"));
  put_file("mine/tlb.sv", own_module("tlb"));
  EXPECT_THAT(output_of("policies --rtl-dir mine"), HasSubstr("clock"));
}

TEST(Adapter, TiesOffAnInputThatTheUsersInstanceLeavesOut) {
  put_file("mine/mmu.v",
           "module mmu; walker a (.clk_i(c)); walker #(2) b (c, d); tracker t (.*); endmodule");
  const AdaptedRtl rtl = adapted({});
  EXPECT_EQ(rtl.files.at("mmu.v"),
            "module mmu; walker a (.clk_i(c), .fence_valid_i(0)); walker #(2) b (c, d, 0); "
            "tracker t (.*, .touch_store_i(0)); endmodule");
  EXPECT_THAT(
      [] {
        adapted({{"policy", "lru:hw=log"}});
      },
      testing::ThrowsMessage<InputError>(HasSubstr("touch_store_i")));
}

TEST(Adapter, FindsAPortInAnIncludedFile) {
  put_file("mine/walker.sv", "module walker (\n`include \"ports.svh\"\n); endmodule");
  put_file("mine/ports.svh", "input clk_i");
  EXPECT_THAT(adapted({}).missing_ports, ElementsAre("fence_valid_i"));
  put_file("mine/ports.svh", "input clk_i, input fence_valid_i");
  EXPECT_THAT(adapted({}).missing_ports, testing::IsEmpty());
}

TEST(Adapter, TakesTheBaseOfRamOffTheFramesOfAnOlderMmu) {
  const RtlDesign design = core_design({hardware_for(make_config({})).mmu});
  put_file("mine/mmu.sv",
           "module mmu; tracker t (.touch_frame_i(a | b), .touch_store_i(s)); endmodule");
  EXPECT_THAT(adapt(RtlSources(scratch() / "mine"), design).files.at("mmu.sv"),
              HasSubstr(".touch_frame_i((a | b) - 44'h80000)"));
  put_file("mine/mmu.sv", "module mmu; tracker t (.*); endmodule");
  EXPECT_THAT([&] { adapt(RtlSources(scratch() / "mine"), design); },
              testing::ThrowsMessage<InputError>(HasSubstr("--ram-base 0")));
}

TEST(Adapter, GivesUpSramOnlyForAStoreThatIsInUse) {
  put_file("mine/lru_stamps.sv", "module lru_stamps #(Frames = 1) (); endmodule");
  EXPECT_EQ(adapted({{"policy", "lru"}}).design.parameters.count("Sram"), 0);
  EXPECT_EQ(adapted({{"policy", "lfu"}}).design.parameters.count("Sram"), 1);
  // A search that does not say where it goes next may go anywhere.
  put_file("mine/search_serial.sv", "module search_serial (output frame_o); endmodule");
  EXPECT_EQ(adapted({{"policy", "lfu"}}).design.parameters.count("Sram"), 0);
  EXPECT_EQ(adapted({{"policy", "lfu:search=os"}}).design.parameters.count("Sram"), 1);
}

TEST(RtlAdapter, OlderMmuWithMacrosRunsOverNewerBlocks) {
  NEEDS_TOOL("verilator");
  put_without("mmu", {{".Socket(Socket), .Sram(Sram), .CanPause(CanPause)", ".Kind(0)"},
                      {".Kind(Kind), ", ""},
                      {"parameter int          Socket       = 0,", ""},
                      {"parameter int          Sram         = 0,", ""},
                      {"if (WalkCache != 0)", "if (`ifdef PAGEWAVE_WALK_CACHE 1 `else 0 `endif)"}});
  EXPECT_THAT(
      output_of(
          "run --workload zipf:refs=500 --frames 8 --mode sv32 --tlb-entries 2 --walk-cache 2 "
          "--policy lru:hw=log:filter=2 --lockstep --rtl-dir mine"),
      HasSubstr("The RTL matched the model"));
}

TEST(RtlAdapter, WalkerWithNoFencePortPassesWithANote) {
  NEEDS_TOOL("verilator");
  put_without("walker", {{"pte_rsp_data_i,     //", "pte_rsp_data_i //"},
                         {"input  logic        fence_valid_i", ""},
                         {"fence_valid_i", "1'b0"}});
  for (const char* kind : {"", " --behaviour"}) {
    const Outcome outcome =
        shell("pagewave verify --rtl-dir mine --mode sv39 --tlb-entries 2 --cycles 20000" +
              std::string(kind));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("your walker gets no fence_valid_i"));
  }
}

}  // namespace
}  // namespace pagewave::test
