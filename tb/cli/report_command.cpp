#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/cli/command.h"
#include "tb/io/files.h"
#include "tb/report/report.h"
#include "tb/sweep/sweep.h"

namespace pagewave {
namespace {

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
  write_file("--output", path, sweep_page(results, commands, ""));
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
