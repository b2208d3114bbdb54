#include "tb/report/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/output/figure_json.h"
#include "tb/output/summary.h"
#include "tb/output/sweep_table.h"
#include "tb/page/page.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostReportedPoints = 10'000;

// The page takes the wait for the disk to be the last.
std::vector<Activity> charted_activities() {
  std::vector<Activity> activities;
  for (std::uint8_t index = 0; index < kActivities; ++index) {
    if (Activity{index} != Activity::kDiskWait) activities.push_back(Activity{index});
  }
  activities.push_back(Activity::kDiskWait);
  return activities;
}

std::string assemble_page(PageKind kind, Json data) {
  for (const Activity activity : charted_activities())
    data["activities"].push_back(kActivityLabels.at(raw(activity)));
  return html_page(kind, json_text(data));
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

// The textbooks' table, which the page turns on its side.
Json history_json(const StepRecorder& recorder) {
  const std::size_t frames = recorder.frames_used();
  Json names = Json::array();
  for (const Frame frame : FrameSet::all(frames))
    names.push_back(recorder.state().frame_name(frame));
  Json steps = Json::array();
  for (const Step& step : recorder.steps()) {
    Json pages = Json::array();
    Json states = Json::array();
    for (std::size_t frame = 0; frame < frames; ++frame) {
      const MachineState::FrameText& text = step.frames[frame];
      pages.push_back(text.page);
      states.push_back(std::string(trim(text.bits + " " + text.state)));
    }
    steps.push_back({{"index", step.index},
                     {"reference", step.reference},
                     {"outcome", step.outcome},
                     {"victim", step.victim},
                     {"frame", step.frame ? Json(raw(*step.frame)) : Json()},
                     {"pages", pages},
                     {"states", states}});
  }
  return {{"frames", names}, {"steps", steps}, {"cutShort", recorder.was_cut_short()}};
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
  return assemble_page(PageKind::kSweep, {{"points", points},
                                          {"tlbOptions", tlb_options},
                                          {"library", library},
                                          {"commands", commands},
                                          {"notice", notice}});
}

std::string run_page(const RunReport& report) {
  Json data = {{"trace", trace_names(report.result)},
               {"commands", Json::array({report.command})},
               {"notices", report.notices},
               {"stepper", report.stages != nullptr ? *report.stages : Json()},
               {"waves", report.waves.empty() ? Json() : Json::parse(report.waves)}};
  if (!report.timeline.is_null()) {
    data["report"] = {{"result", report.result},
                      {"hasPaging", report.has_paging},
                      {"cycles", breakdown_of(report.result)},
                      {"summary", report.summary},
                      {"timeline", report.timeline},
                      {"history", report.steps != nullptr ? history_json(*report.steps) : Json()},
                      {"translation", figures_json(report.translation)},
                      {"isAboutTranslation", report.is_about_translation}};
  }
  return assemble_page(PageKind::kRun, std::move(data));
}

}  // namespace pagewave
