#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "hw/arch/errors.h"
#include "tb/cli/command.h"
#include "tb/io/files.h"
#include "tb/report/report.h"
#include "tb/sweep/sweep.h"

namespace pagewave {
namespace {

// What the reader must know before comparing the points.
std::string notice_of_mixtures(const std::vector<Json>& results) {
  std::map<std::string, std::string> command_by_version;
  std::set<std::string> builds;
  for (const Json& result : results) {
    if (result.contains("trace_version"))
      command_by_version.emplace(trace_names(result), result.value("command", ""));
    builds.insert(result.value("build", ""));
  }
  std::vector<std::string> sentences;
  if (!command_by_version.empty())
    sentences.emplace_back("Different traces were stored under one name, and are shown apart.");
  for (const auto& [version, command] : command_by_version)
    sentences.push_back(fmt::format("{} is from '{}'.", version, command));
  if (builds.size() > 1) {
    sentences.emplace_back(
        "The points come from different builds of pagewave. If a policy has changed, run the "
        "sweeps again.");
  }
  return fmt::format("{}", fmt::join(sentences, " "));
}

void report_stored_results(const Arguments& arguments) {
  if (arguments.operands.size() != 1)
    throw InputError("name one folder that 'pagewave sweep --out' has written.");
  protect_inputs(arguments, {{"output", ".html"}});
  const std::filesystem::path folder = arguments.operands.front();
  std::vector<Json> results = load_stored_results(folder);
  require_reportable(results.size());
  flag_anomalies(results);

  std::vector<std::string> commands;
  for (const Json& result : results) {
    const std::string command = result.value("command", "");
    if (std::count(commands.begin(), commands.end(), command) == 0) commands.push_back(command);
  }
  commands.push_back(arguments.command_line);
  const std::string path = arguments.value("output", (folder / "report.html").string());
  const std::string notice = notice_of_mixtures(results);
  write_file("--output", path, sweep_page(results, commands, notice));
  if (!notice.empty()) fmt::print(stderr, "{}\n", notice);
  fmt::print("Wrote {}\n", path);
}

}  // namespace

Command report_command() {
  return {"report",
          "Make a page of charts from the results that a sweep stored",
          "DIR",
          {{"output", "FILE.html", "DIR/report.html", "where to write it"}},
          "  pagewave sweep gcc.trace --policy lru,clock --frames 8..64 --out results\n"
          "  pagewave report results\n",
          report_stored_results};
}

}  // namespace pagewave
