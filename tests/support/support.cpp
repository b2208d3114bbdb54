#include "tests/support/support.h"

#include <unistd.h>

#include <iostream>

#include "sw/text/text.h"
#include "tb/io/files.h"
#include "tb/io/subprocess.h"

namespace pagewave::test {
namespace {

namespace fs = std::filesystem;

struct ScratchFolder {
  const testing::TestInfo* test = nullptr;
  fs::path path = fs::temp_directory_path() / ("pagewave-test-" + std::to_string(getpid()));

  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }
};

}  // namespace

fs::path scratch() {
  static ScratchFolder folder;
  const testing::TestInfo* running = testing::UnitTest::GetInstance()->current_test_info();
  if (std::exchange(folder.test, running) != running) {
    fs::remove_all(folder.path);
    fs::create_directories(folder.path / "work");
  }
  return folder.path / "work";
}

void put_file(const std::string& name, std::string_view content) {
  fs::create_directories((scratch() / name).parent_path());
  write_file("test file", scratch() / name, content);
}

std::string get_file(const std::string& name) { return read_file("test file", scratch() / name); }

std::string source_path(const std::string& relative) {
  return fs::path(PAGEWAVE_SOURCE_DIR) / relative;
}

Outcome shell(const std::string& line) {
  const std::string folder = shell_words({fs::path(PAGEWAVE_BINARY).parent_path()});
  const ProgramResult done = run_program(
      {"sh", "-c", "PATH=" + folder + ":$PATH\n{\n" + line + "\n} 2>../stderr"}, scratch());
  return {done.status, done.output, get_file("../stderr")};
}

std::string output_of(const std::string& arguments) {
  const Outcome outcome = shell("pagewave " + arguments);
  EXPECT_EQ(outcome.status, 0) << arguments << "\n" << outcome.err;
  return outcome.out;
}

std::string refusal_of(const std::string& arguments) {
  const Outcome outcome = shell("pagewave " + arguments);
  EXPECT_EQ(outcome.status, 2) << arguments << "\n" << outcome.err;
  return outcome.err;
}

nlohmann::json run(const std::string& arguments) {
  return nlohmann::json::parse(output_of("run --json --check " + arguments));
}

std::uint64_t faults(const std::string& arguments) { return run(arguments)["page_faults"]; }

nlohmann::json counters(nlohmann::json result) {
  result.erase("config");
  return result;
}

std::vector<nlohmann::json> json_lines(const std::string& text) {
  std::vector<nlohmann::json> objects;
  for (const std::string_view line : split(text, '\n')) {
    if (!line.empty()) objects.push_back(nlohmann::json::parse(line));
  }
  return objects;
}

bool has_tool(const std::string& name) {
  if (find_program(name)) return true;
  EXPECT_EQ(std::getenv("PAGEWAVE_REQUIRE_TOOLS"), nullptr) << name << " is missing";
  return false;
}

}  // namespace pagewave::test
