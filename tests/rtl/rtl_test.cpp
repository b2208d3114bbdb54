#include <fmt/format.h>

#include <regex>

#include "tb/rtl/rtl_design.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

class Rtl : public testing::Test {
 protected:
  void SetUp() override { NEEDS_TOOL("verilator"); }

  // Puts one of the project's modules, with one change, in mine/.
  static void plant(const std::string& module, const std::string& right, const std::string& wrong) {
    std::string text(own_module(module));
    put_file("mine/" + module + ".sv", text.replace(text.find(right), right.size(), wrong));
  }
};

// Each design takes seconds to build, so these are many short tests and not one long one.
class RtlBlock : public Rtl, public testing::WithParamInterface<const char*> {};
class RtlTracker : public RtlBlock {};

INSTANTIATE_TEST_SUITE_P(Rtl, RtlBlock,
                         testing::Values("tlb", "split_tlb", "l2_tlb", "walk_cache", "walker",
                                         "pagewave_refill", "timer", "tracker", "pagewave_mmu"));
INSTANTIATE_TEST_SUITE_P(Rtl, RtlTracker,
                         testing::Values("fifo", "lru", "aging", "lru:hw=pte", "lru:hw=tlb",
                                         "lru:hw=list", "lru:hw=matrix", "lfu:search=tree",
                                         "working-set-exact:k=9",
                                         "lru:hw=cached:entries=4:ways=2:search=sample:draws=3",
                                         "arc:ring=5:filter=2", "aging:hw=sram:row=4"));

TEST_P(RtlBlock, MatchesItsModelAndEveryCaseIsReached) {
  const std::string printed = output_of(fmt::format("verify {} --quick", GetParam()));
  EXPECT_THAT(printed, HasSubstr("The RTL matched the model"));
  EXPECT_THAT(printed, Not(HasSubstr("MISSED")));
}

TEST_P(RtlTracker, RunsInLockstep) {
  const std::string arguments = fmt::format(
      "--workload zipf:refs=3000:writes=30:gap=2 --frames 12 --tlb-entries 4 --tick 30 --policy {}",
      GetParam());
  const auto expected = counters(run(arguments));
  EXPECT_EQ(counters(run(arguments + " --lockstep")), expected);
  EXPECT_EQ(counters(run(arguments + " --engine rtl")), expected);
}

TEST_F(Rtl, LockstepNamesTheFirstDifferenceAndDrawsBothSides) {
  plant("aging_registers", ">> 1", ">> 2");
  put_file("mismatch.vcd", "the user's");
  const Outcome outcome =
      shell("pagewave run --refs '1,2|1' --frames 2 --policy aging --lockstep --rtl-dir mine");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err,
              testing::ContainsRegex("cycle [0-9]+, reference 2: block aging_registers, signal "
                                     "aging_0: the model has 10000000, "
                                     "the RTL has 01000000"));
  EXPECT_EQ(get_file("mismatch.vcd"), "the user's");
  EXPECT_THAT(get_file("mismatch-2.vcd"),
              testing::AllOf(HasSubstr("module model"), HasSubstr("module rtl")));
}

TEST_F(Rtl, VerifyChecksOnlyTheUsersModulesAndNotTheirTestBench) {
  plant("timer", "endmodule", "helper u_helper ();\nendmodule");
  put_file("mine/helper.v", "module helper; endmodule");
  put_file("mine/timer_bench.sv", "not Verilog");
  const std::string printed = output_of("verify --rtl-dir mine");
  EXPECT_THAT(printed, HasSubstr("ok  timer"));
  EXPECT_THAT(printed, Not(HasSubstr("ok  tlb")));
}

TEST_F(Rtl, VerifyTriesOnlyTheMachineThatIsDescribed) {
  plant("tlb_way_chooser", "= !used_way[height]", "= used_way[height]");
  put_file("machine.toml", "traces = ['unread.trace']\ntlb-entries = 4\nmode = 'sv39'\n");
  const auto result = nlohmann::json::parse(
      output_of("verify --rtl-dir mine --config machine.toml --cycles 5000 --json"));
  ASSERT_EQ(result["cases"].size(), 1);
  EXPECT_EQ(result["cases"][0]["options"], "--mode sv39 --tlb-entries 4");
  EXPECT_EQ(shell("pagewave verify --rtl-dir mine --config machine.toml --tlb-policy plru").status,
            1);
}

TEST_F(Rtl, VerifyRefusesAMachineThatLacksTheModule) {
  EXPECT_THAT(refusal_of("verify aging_registers --frames 8"), HasSubstr("--policy aging"));
  EXPECT_THAT(refusal_of("verify search_tree --policy aging"), HasSubstr("search=tree"));
  EXPECT_THAT(refusal_of("verify tracker --policy clock"), HasSubstr("does not use"));
  EXPECT_THAT(refusal_of("verify tlb --tlb-entries 4096"), HasSubstr("at most 1024"));
}

TEST_F(Rtl, VerifyRunsEveryCaseAndDrawsTheFirstFailure) {
  plant("lru_list", "if (frame_i == oldest_q) oldest_q", "if (1'b0) oldest_q");
  const Outcome outcome = shell("pagewave verify --rtl-dir mine --cycles 5000 --quick");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("FAILED  tracker --policy lru:hw=list"));
  EXPECT_THAT(outcome.out, HasSubstr("FAILED  tracker --policy mru:hw=list"));
  EXPECT_THAT(outcome.err, HasSubstr("mismatch.vcd"));
  EXPECT_FALSE(std::filesystem::exists(scratch() / "mismatch-2.vcd"));
}

TEST_F(Rtl, VerifyGoesToTheEndOfEachKeysRangeUnlessItIsToBeQuick) {
  plant("access_log", "20'(count_q)", "20'(19'(count_q))");
  EXPECT_EQ(shell("pagewave verify --rtl-dir mine --quick").status, 0);
  const Outcome outcome = shell("pagewave verify --rtl-dir mine --stop-early");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("FAILED  tracker --policy lru:hw=log:ring=1048576"));
  EXPECT_THAT(outcome.out, Not(HasSubstr("filter=4096")));
}

TEST_F(Rtl, RangeEndThatCannotBeBuiltIsNamedAndNotHeldAgainstTheDesign) {
  plant("lru_matrix", "endmodule",
        "if (Frames < 2 || Frames > 64) localparam Unknown = $random;\nendmodule");
  const Outcome outcome = shell("pagewave verify --rtl-dir mine --cycles 2000 --json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("not tried"));
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["untried_cases"].size(), 2);
}

TEST_F(Rtl, TlbThatKnowsOfNoSramIsTriedInTheOtherMachines) {
  const std::string text =
      std::regex_replace(std::string(own_module("l2_tlb")), std::regex(R"(\(TagsInSram\))"), "(0)");
  put_file("mine/l2_tlb.sv", std::regex_replace(text, std::regex(" TagsInSram"), " Unused"));
  const auto result =
      nlohmann::json::parse(output_of("verify --rtl-dir mine --quick --cycles 2000 --json"));
  EXPECT_EQ(result["cases"].size(), 2);
  EXPECT_EQ(result["untried_cases"].size(), 1);
}

TEST_F(Rtl, VerifyChangesEveryBitOfAnEntryUnderTheWalker) {
  plant("walker", "word == pte_q", "word[62:0] == pte_q[62:0]");
  for (const char* check : {"", " --behaviour"})
    EXPECT_EQ(
        shell(fmt::format("pagewave verify walker --rtl-dir mine --mode sv39 --tlb-entries 2{}",
                          check))
            .status,
        1)
        << check;
}

TEST_F(Rtl, OnlyTheLongRunFindsALostCarry) {
  plant("lru_counter", "references_q + 1'b1", "Width'(20'(references_q + 1'b1))");
  const Outcome outcome = shell("pagewave verify --rtl-dir mine --policy lru --frames 4 --json");
  EXPECT_EQ(outcome.status, 1);
  const auto result = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(result["format_version"], 1);
  EXPECT_EQ(result["passed"], false);
  const nlohmann::json& properties = result["cases"][0]["properties"];
  EXPECT_EQ(properties[0]["holds"], true);
  EXPECT_EQ(properties[1]["holds"], false);
  EXPECT_GT(properties[1]["checked"], 1 << 20);
}

TEST_F(Rtl, MistakesInTheUsersFolderAreExplained) {
  put_file("mine/tbl.sv", "");
  EXPECT_THAT(refusal_of("verify --rtl-dir mine"), HasSubstr("tlb_entry"));
  plant("timer", "elapsed_d = elapsed_q;", "elapsed_d = ;");
  EXPECT_THAT(refusal_of("verify --rtl-dir mine"),
              testing::ContainsRegex("timer.sv:[0-9]+.*syntax error"));
  put_file("mine/timer.sv", "module timer(input clk_i, input rst_ni); endmodule");
  EXPECT_THAT(refusal_of("verify --rtl-dir mine"), HasSubstr("no port tick_period_i"));
  EXPECT_THAT(refusal_of("verify cache"), HasSubstr("aging_registers"));
}

TEST_F(Rtl, HangEndsInATimeOutThatNamesTheHandshake) {
  plant("walker", "Read: if (pte_req_ready_i)", "Read: if (1'b0)");
  const Outcome outcome =
      shell("pagewave run --refs 1 --policy fifo --tlb-entries 4 --rtl-dir mine");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("time-out"), HasSubstr("pte_req_valid_o")));
}

TEST_F(Rtl, FinishInTheUsersCodeIsAFailure) {
  plant("timer", "endmodule", "always @(posedge clk_i) if (elapse_valid_i) $finish;\nendmodule");
  const Outcome outcome =
      shell("pagewave run --refs 1 --policy nfu --tlb-entries 4 --rtl-dir mine");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("$finish"));
}

TEST_F(Rtl, TwoRunsAtOnceBuildOnceAndTheThirdNotAtAll) {
  const Outcome outcome = shell(
      "export PAGEWAVE_CACHE='a cache'; pagewave verify timer & pagewave verify timer && wait $! "
      "&& "
      "pagewave verify timer");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err.rfind("Verilating"), 0) << outcome.err;
}

TEST(RtlMissing, SaysWhatToInstall) {
  const Outcome outcome = shell("PATH=/nowhere '" PAGEWAVE_BINARY "' run --refs 1 --engine rtl");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("apt-get install verilator"));
}

}  // namespace
}  // namespace pagewave::test
