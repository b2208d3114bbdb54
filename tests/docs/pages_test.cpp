// Runs the `console` blocks of the docs. A line that starts with "$ " is a command, and each line
// under it must be in its output, apart from spacing.
#include <regex>
#include <sstream>

#include "tb/io/files.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

std::string squeezed(const std::string& text) {
  return std::regex_replace(" " + text + " ", std::regex("\\s+"), " ");
}

void run_page(const std::string& page) {
  for (const char* folder : {"examples", "rtl"})
    std::filesystem::create_symlink(source_path(folder), scratch() / folder);
  std::istringstream lines(read_file("the page", source_path(page)));
  bool in_block = false;
  int commands = 0;
  std::string output;
  for (std::string line; std::getline(lines, line);) {
    if (line.rfind("```", 0) == 0) {
      in_block = line == "```console";
    } else if (in_block && line.rfind("$ ", 0) == 0) {
      const Outcome outcome = shell(line.substr(2));
      const bool should_fail = line.find("# fails") != std::string::npos;
      ASSERT_EQ(outcome.status, should_fail ? 1 : 0) << line << "\n" << outcome.err;
      output = squeezed(outcome.out + outcome.err);
      ++commands;
    } else if (in_block && line != "...") {
      EXPECT_THAT(output, HasSubstr(squeezed(line)));
    }
  }
  EXPECT_GT(commands, 0);
}

TEST(Pages, Readme) { run_page("README.md"); }

TEST(Pages, Exercises) { run_page("docs/exercises.md"); }

TEST(Pages, Exams) { run_page("docs/exams.md"); }

TEST(Pages, Hierarchy) { run_page("docs/hierarchy.md"); }

TEST(Pages, Traces) { run_page("docs/traces.md"); }

TEST(Pages, Schemes) { run_page("docs/schemes.md"); }

TEST(Pages, Extending) { run_page("docs/extending.md"); }

TEST(Pages, LabOnPolicies) { run_page("docs/labs/1-policies.md"); }

TEST(RtlPages, LabOnAgingInVerilog) {
  NEEDS_TOOL("verilator");
  run_page("docs/labs/2-aging-in-verilog.md");
}

TEST(RtlPages, Core) {
  NEEDS_TOOL("iverilog");
  run_page("docs/core.md");
}

TEST(RtlPages, OwnSchemes) {
  NEEDS_TOOL("verilator");
  run_page("docs/own-schemes.md");
}

TEST(Cost, LabOnASchemeOfYourOwn) {
  NEEDS_TOOL("sta");
  run_page("docs/labs/4-own-scheme.md");
}

TEST(Pages, OwnPorts) { run_page("docs/own-ports.md"); }

TEST(Cost, LabOnACoursesTlb) {
  NEEDS_TOOL("nextpnr-ice40");
  run_page("docs/labs/5-course-tlb.md");
}

TEST(Cost, LabOnAnAreaBudget) {
  NEEDS_TOOL("sta");
  run_page("docs/labs/3-area-budget.md");
}

TEST(BootPages, Booting) {
  NEEDS_TOOL("riscv64-unknown-elf-gcc");
  run_page("docs/booting.md");
}

TEST(BootPages, LabOnYourOwnTlb) {
  NEEDS_TOOL("riscv64-unknown-elf-gcc");
  NEEDS_TOOL("verilator");
  run_page("docs/labs/7-own-tlb-under-xv6.md");
}

}  // namespace
}  // namespace pagewave::test
