// Other versions of the tools, and broken ones, played by scripts on the PATH.
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

void put_tool(const std::string& name, const std::string& script) {
  put_file("bin/" + name, "#!/bin/sh\n" + script + "\n");
  std::filesystem::permissions(scratch() / "bin" / name, std::filesystem::perms::owner_all);
}

Outcome with_mock_tools(const std::string& arguments) {
  return shell("PAGEWAVE_CACHE=cache PATH=$PWD/bin:$PATH pagewave " + arguments);
}

// Each version stays the same whatever the reports are, and so do the keys in the cache.
Outcome cost_from(const std::string& count, const std::string& area, const std::string& slack) {
  put_file("cells.lib", "cell (BUF) {\n");
  put_tool("yosys", "[ $1 = -V ] && exec echo Yosys 9\nfor f in luts cells flip_flops; do echo '" +
                        count + "' >../$f.txt; done\nprintf '" + area +
                        "' >../area.txt\necho mmu tracker >../modules.txt");
  put_tool("sta", "[ $1 = -version ] && exec echo 9\necho 'worst slack " + slack + "'");
  return with_mock_tools("cost --policy clock --frames 4 --liberty cells.lib --json");
}

void expect_refused(const Outcome& outcome, const std::string& words) {
  EXPECT_EQ(outcome.status, 2) << outcome.out;
  EXPECT_THAT(outcome.err, HasSubstr(words));
}

TEST(OutsideTools, UnreadableReportsAreErrorsAndAreNotCached) {
  const std::string area = "  Chip area for module m: 12.5\n    of which sequential: 2 (16%%)\n";
  expect_refused(cost_from("7 modules.", area, "-1"), "count of cells from Yosys");
  expect_refused(cost_from("7 objects.", "Chip area for module m: n/a", "-1"), "area from Yosys");
  expect_refused(
      cost_from("7 objects.", "Area for cell type $_DLATCH_P_ is unknown!\n" + area, "-1"),
      "latch");
  for (const char* slack : {"max INF", "1e30", "max", "-1,46", "nan"})
    expect_refused(cost_from("7 objects.", area, slack), "slack from OpenSTA");
  expect_refused(cost_from("7 objects.", area, "-1'; exit '3"), "OpenSTA cannot time");

  const auto tracker =
      json_lines(cost_from("7 objects.", area, "max -1.46").out).at(0)["cost"]["tracker"];
  EXPECT_EQ(tracker["critical_path_ns"], 2.46);
  EXPECT_EQ(tracker["area"], 12.5);
  EXPECT_EQ(tracker["cells"], 7);
}

TEST(OutsideTools, OldOrBrokenVerilatorIsNamed) {
  const std::string rtl = "run --refs 1,2 --engine rtl";
  put_tool("verilator", "echo Verilator 4.038 2020-07-11");
  expect_refused(with_mock_tools(rtl), "needs Verilator 5");
  put_tool("verilator", "echo Verilator 5.040");
  expect_refused(with_mock_tools(rtl), "VERILATOR_ROOT");
  put_tool("verilator", "exit 3");
  expect_refused(with_mock_tools(rtl), "gave status 3");
}

}  // namespace
}  // namespace pagewave::test
