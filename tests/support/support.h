// What most tests need: the binary, and a folder to run it in.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>

namespace pagewave::test {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

inline constexpr const char* kSilberschatz = "7,0,1,2,0,3,0,4,2,3,0,3,2,1,2,0,1,7,0,1";
inline constexpr const char* kBelady = "1,2,3,4,1,2,5,1,2,3,4,5";

// A fresh folder for the running test. Commands run in it.
std::filesystem::path scratch();
void put_file(const std::string& name, std::string_view content);
std::string get_file(const std::string& name);
std::string source_path(const std::string& relative);

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

// A line of sh, with the binary on the PATH.
Outcome shell(const std::string& line);
// The standard output of `pagewave ARGUMENTS`, which must succeed.
std::string output_of(const std::string& arguments);
// The message of `pagewave ARGUMENTS`, which must exit with status 2.
std::string refusal_of(const std::string& arguments);

// `pagewave run ARGUMENTS --json`, with the scoreboard on.
nlohmann::json run(const std::string& arguments);
std::uint64_t faults(const std::string& arguments);
// A result without its "config", for comparing runs.
nlohmann::json counters(nlohmann::json result);
std::vector<nlohmann::json> json_lines(const std::string& text);

// Whether an optional program is on the PATH. Under scripts/test, which installs them all and
// sets PAGEWAVE_REQUIRE_TOOLS, a missing one fails the test.
bool has_tool(const std::string& name);

#define NEEDS_TOOL(name) \
  if (!has_tool(name)) GTEST_SKIP() << (name) << " is not installed"

}  // namespace pagewave::test
