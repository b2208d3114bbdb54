#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "hw/arch/errors.h"
#include "tb/cli/command.h"
#include "tb/cli/cost_options.h"
#include "tb/config/quantities.h"
#include "tb/io/files.h"
#include "tb/io/terminal.h"
#include "tb/output/slow_run.h"
#include "tb/output/sweep_table.h"
#include "tb/report/report.h"
#include "tb/sweep/lists.h"
#include "tb/sweep/sweep.h"
#include "tb/trace/workloads.h"

namespace pagewave {
namespace {

// Each input is swept by itself, unless they are to run together as processes.
std::vector<std::vector<TraceInput>> input_groups(const Arguments& arguments) {
  if (arguments.flag("together")) return {trace_inputs(arguments)};
  std::vector<std::string_view> workload_names;
  for (const WorkloadInfo& info : all_workloads()) workload_names.push_back(info.name);
  std::vector<std::vector<TraceInput>> groups;
  for (const TraceInput& input : trace_inputs(arguments)) {
    if (input.kind != TraceInput::Kind::kWorkload) {
      groups.push_back({input});
      continue;
    }
    for (const std::string& text : expand_keyed_list("workload", input.text, workload_names)) {
      groups.push_back({{input.kind, text}});
    }
  }
  return groups;
}

SweepOptions sweep_options(const Arguments& arguments) {
  SweepOptions options;
  options.jobs = jobs_to_use(arguments);
  options.cost = wanted_cost(arguments);
  options.against_opt = !arguments.flag("no-opt");
  options.lru_curve = arguments.flag("lru-curve");
  options.command_line = arguments.command_line;
  const std::string shard = arguments.value("shard", "1/1");
  const std::vector<std::string_view> parts = split(shard, '/');
  options.shards = parts.size() == 2 ? parse_number(parts[1]).value_or(0) : 0;
  options.shard = parse_number(parts[0]).value_or(0) - 1;
  if (options.shard >= options.shards || options.shards > kMostSweepPoints) {
    refuse_value("shard", shard, "write I/N, with I from 1 to N, such as 2/8.");
  }
  if (arguments.has("out")) options.store.emplace(arguments.value("out"));
  return options;
}

SweepColumns columns_of_whole(const std::vector<Point>& points, const SweepOptions& options) {
  SweepColumns whole;
  std::set<std::pair<std::string, std::string>> seen;
  std::vector<Json> samples;  // enough points to show every value of every option
  for (const Point& point : points) {
    whole.opt = whole.opt || (options.against_opt && opt_baseline(point));
    if (options.shards == 1) continue;
    whole.trace |= point.inputs.front().text != points.front().inputs.front().text;
    const std::size_t seen_before = seen.size();
    seen.insert(point.settings.begin(), point.settings.end());
    if (seen.size() > seen_before)
      samples.push_back({{"config", config_json(make_config(point.settings))}});
  }
  whole.options = varied_options(samples);
  return whole;
}

// How the traces were read matters as much as in a single run.
void print_remarks(const std::vector<Json>& results) {
  std::set<std::string> remarks;
  for (const Json& result : results) {
    for (const Json& trace : result["traces"]) {
      for (const Json& remark : trace["remarks"]) {
        remarks.insert(
            fmt::format("{}: {}", trace["name"].get<std::string>(), remark.get<std::string>()));
      }
    }
  }
  for (const std::string& remark : remarks) fmt::print(stderr, "{}\n", remark);
}

void warn_of_slow_points(const std::vector<Point>& points) {
  std::set<std::string> said = {""};
  for (const Point& point : points) {
    const auto [warning, is_new] = said.insert(slow_run_warning(make_config(point.settings)));
    if (is_new) fmt::print(stderr, "{}\n", *warning);
  }
}

void sweep(const Arguments& arguments) {
  refuse_two_formats(arguments);
  const std::vector<Point> points =
      plan_points(arguments.settings, arguments.order, input_groups(arguments));
  protect_inputs(arguments, {{"report", ".html"}});
  const SweepOptions options = sweep_options(arguments);  // makes --out, where the report may go
  std::optional<OutputFile> report;
  if (arguments.has("report")) {
    require_reportable(points.size());
    report.emplace("--report", arguments.value("report"));
  }
  warn_of_slow_points(points);
  std::vector<Json> results;
  try {
    results = run_sweep(points, options);
  } catch (const Interrupted&) {
    if (arguments.has("out"))
      fmt::print(stderr, "Finished points are stored; the same command goes on.\n");
    throw;
  }
  print_remarks(results);
  const SweepColumns whole = columns_of_whole(points, options);
  if (report) {
    report->write(sweep_page(
        results, {arguments.command_line},
        options.shards > 1 ? "This is only shard " + arguments.value("shard") + " of the sweep."
                           : "",
        whole));
    report->commit();
  }
  if (arguments.flag("json")) {
    for (const Json& result : results) fmt::print("{}\n", json_text(result));
  } else {
    fmt::print("{}", arguments.flag("csv") ? table_for_csv(results, whole).as_csv()
                                           : table_for_reading(results, whole).as_text());
  }
}

}  // namespace

Command sweep_command() {
  std::vector<OptionText> table = table_options();
  for (OptionText& option : table) {
    if (option.name == "engine") option.fallback = "fast";
  }
  return {"sweep",
          "Run every combination of lists: 8,16,32, or 8..1024 doubling, or 1..9+2",
          "TRACE",
          input_options() + table +
              std::vector<OptionText>{
                  {"together", "", "", "run the traces as processes of one machine", "Input"},
                  {"json", "", "", "print one JSON object a line"},
                  {"csv", "", "", "print CSV, with every figure"},
                  {"out", "DIR", "", "store each point there, and go on from what is stored"},
                  {"shard", "I/N", "", "run only the Ith of N shares of the points"},
                  jobs_option(),
                  {"cost", "", "", "add what 'pagewave cost' measures, and each run's energy"},
                  report_option(),
                  {"lru-curve", "", "", "add LRU's faults in every size of memory, for the report"},
                  {"no-opt", "", "", "do not run opt to measure against"}} +
              cost_option_texts(),
          "  pagewave sweep gcc.trace --policy lru,clock,aging:bits=2..8 --frames 8..1024\n"
          "  pagewave sweep --refs 1,2,3,4,1,2,5,1,2,3,4,5 --policy fifo --frames 1..5+1\n"
          "  pagewave sweep --config experiment.toml --out results --shard 2/8\n",
          sweep};
}

}  // namespace pagewave
