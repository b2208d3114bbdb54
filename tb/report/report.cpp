#include "tb/report/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/io/embedded.h"
#include "tb/output/summary.h"
#include "tb/output/sweep_table.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostReportedPoints = 10'000;

std::string_view page_file(std::string_view name) {
  return embedded_files().at(fmt::format("tb/report/page/{}", name));
}

// With no '<' in it, nothing that a user named can end the script element.
std::string json_for_html(const Json& data) {
  std::string text;
  for (const char letter : json_text(data)) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

// The page takes the wait for the disk to be the last.
std::vector<Activity> charted_activities() {
  std::vector<Activity> activities;
  for (std::uint8_t index = 0; index < kActivities; ++index) {
    if (Activity{index} != Activity::kDiskWait) activities.push_back(Activity{index});
  }
  activities.push_back(Activity::kDiskWait);
  return activities;
}

std::string assemble_page(Json data, std::initializer_list<std::string_view> scripts) {
  for (const Activity activity : charted_activities())
    data["activities"].push_back(kActivityLabels.at(raw(activity)));
  std::string code = std::string(page_file("dom.js")) + std::string(page_file("plot.js")) +
                     std::string(page_file("charts.js"));
  for (const std::string_view script : scripts) code += page_file(script);
  return fmt::format(fmt::runtime(page_file("page.html")),
                     fmt::arg("style", page_file("style.css")),
                     fmt::arg("data", json_for_html(data)), fmt::arg("code", code));
}

Json breakdown_of(const Json& result) {
  Json cycles = Json::array();
  for (const Activity activity : charted_activities())
    cycles.push_back(result.at("cycle_breakdown").value(std::string(name_of(activity)), Cycles{0}));
  return cycles;
}

Json level_misses(const Json& result) {
  Json misses = Json::object();
  if (result.contains("itlb_misses")) misses["the instruction TLB"] = result["itlb_misses"];
  if (result.contains("l2_tlb_misses")) misses["the second-level TLB"] = result["l2_tlb_misses"];
  const Json caches = result.value("caches", Json::object());
  for (const auto& cache : caches.items()) misses[cache.key()] = cache.value().at("misses");
  return misses;
}

Json steps_json(const StepRecorder& recorder) {
  Json steps = Json::array();
  for (const Step& step : recorder.steps()) {
    Json frames = Json::array();
    for (const auto& frame : step.frames) {
      const std::string name = recorder.state().frame_name(Frame{frames.size()});
      frames.push_back(Json::array({name, frame.page, frame.bits, frame.state}));
    }
    steps.push_back({{"index", step.index},
                     {"reference", step.reference},
                     {"outcome", step.outcome},
                     {"victim", step.victim},
                     {"frame", step.frame ? Json(raw(*step.frame)) : Json()},
                     {"frames", frames},
                     {"tlb", step.tlb}});
  }
  return {{"steps", steps}, {"cutShort", recorder.was_cut_short()}};
}

Json figures_json(const std::vector<Figure>& figures) {
  Json list = Json::array();
  for (const Figure& figure : figures) {
    Json rows = Json::array();
    for (const Table::Row& row : figure.table.rows) rows.push_back(row);
    list.push_back({{"title", figure.title},
                    {"header", figure.table.header},
                    {"rows", rows},
                    {"legend", figure.legend}});
  }
  return list;
}

}  // namespace

void require_reportable(std::size_t points) {
  if (points > kMostReportedPoints) {
    throw InputError(
        fmt::format("a report holds at most {} points, and this has {}. Sweep fewer, or use --csv.",
                    with_commas(kMostReportedPoints), with_commas(points)));
  }
}

std::string sweep_page(const std::vector<Json>& results, const std::vector<std::string>& commands,
                       const std::string& notice, const SweepColumns& whole) {
  const std::vector<std::string> options = naming_options(results, whole);
  Json points = Json::array();
  std::string library;
  for (const Json& result : results) {
    Json settings = {{"trace", trace_names(result)}};
    for (const std::string& option : options)
      settings[option] = result.at("config").value(option, Json());
    const auto figure = [&](const char* pointer) {
      return result.value(Json::json_pointer(pointer), Json());
    };
    points.push_back({{"settings", settings},
                      {"faults", figure("/page_faults")},
                      {"references", figure("/references")},
                      {"tlbHits", figure("/tlb_hits")},
                      {"lruCurve", figure("/lru_curve")},
                      {"opt", figure("/opt_faults")},
                      {"cycles", breakdown_of(result)},
                      {"clockMhz", figure("/config/clock_mhz")},
                      {"misses", level_misses(result)},
                      {"busy", figure("/cpu_utilisation")},
                      {"killed", figure("/killed_processes")},
                      {"anomaly", figure("/belady_anomaly")},
                      {"oracle", figure("/used_oracle")},
                      {"userRtl", figure("/user_rtl")},
                      {"bits", figure("/scheme/state_bits")},
                      {"area", figure("/cost/tracker/area")},
                      {"realArea", figure("/cost/node/area_mm2")},
                      {"node", figure("/cost/node/nm")}});
    if (!figure("/cost/fpga").is_null()) points.back()["fpga"] = figure("/cost/fpga");
    if (figure("/cost/library").is_string()) library = figure("/cost/library");
  }
  std::vector<std::string> tlb_options;
  std::copy_if(options.begin(), options.end(), std::back_inserter(tlb_options), shapes_tlb);
  return assemble_page({{"points", points},
                        {"tlbOptions", tlb_options},
                        {"library", library},
                        {"commands", commands},
                        {"notice", notice}},
                       {"settings.js", "sweep.js"});
}

std::string run_page(const RunReport& report) {
  const Json& config = report.result.at("config");
  return assemble_page({{"trace", trace_names(report.result)},
                        {"policy", config.at("policy")},
                        {"frames", config.at("frames")},
                        {"references", report.result.at("references")},
                        {"cycles", breakdown_of(report.result)},
                        {"summary", report.summary},
                        {"timeline", report.timeline},
                        {"stepper", report.steps != nullptr ? steps_json(*report.steps) : Json()},
                        {"translation", figures_json(report.translation)},
                        {"commands", Json::array({report.command})}},
                       {"stepper.js", "run.js"});
}

}  // namespace pagewave
