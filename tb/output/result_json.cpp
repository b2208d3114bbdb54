#include "tb/output/result_json.h"

#include <fmt/format.h>

#include <algorithm>

#include <nlohmann/json.hpp>

#include "tb/config/options.h"
#include "tb/config/quantities.h"
#include "tb/config/start_table.h"
#include "tb/output/effective_access.h"
#include "tb/output/geometry_facts.h"
#include "tb/output/hierarchy_facts.h"
#include "tb/output/scheme_cost.h"

namespace pagewave {
namespace {

void add_counts(Json& json, const ReferenceCounts& references, const PagingCounts& paging) {
  json["references"] = references.references;
  for (const auto& [name, count] : kPagingCounts) json[std::string(name)] = paging.*count;
  json["capacity_faults"] = paging.page_faults - paging.compulsory_faults;
  json["refused_references"] = references.refused;
  json["tlb_hits"] = references.tlb_hits;
  json["tlb_misses"] = references.tlb_misses;
}

Json process_json(const ProcessResult& process) {
  Json json = {
      {"name", process.name}, {"ending", name_of(process.ending)}, {"last_ran", process.last_ran}};
  if (process.violation) {
    json["violation"] = {{"access", name_of(process.violation->access)},
                         {"address", fmt::format("{:#x}", raw(process.violation->address))}};
  }
  add_counts(json, process.references, process.paging);
  return json;
}

Json scheme_json(const SchemeCost& cost) {
  return {{"tracker", tracker_info(cost.tracker).name},
          {"state_bits", cost.chip_bits_are_known ? Json(cost.chip_bits) : Json()},
          {"memory_bits", cost.memory_bits},
          {"memory_reads", cost.memory_reads},
          {"memory_writes", cost.memory_writes},
          {"stall_cycles", cost.stall_cycles},
          {"os_cycles", cost.os_cycles}};
}

}  // namespace

std::string config_key(std::string_view option) {
  std::string key(option);
  std::replace(key.begin(), key.end(), '-', '_');
  return key;
}

Json config_json(const RunConfig& config) {
  Json json = Json::object();
  for (const Option& option : run_options()) {
    if (option.is_shorthand()) continue;
    const std::string key = config_key(option.text.name);
    std::visit([&](const auto& value) { json[key] = value; }, option.value(config));
  }
  if (config.has_start()) json["start"] = start_as_toml(config);
  return json;
}

Json result_json(const RunConfig& config, const RunResult& result) {
  Json json = {{"format_version", kFormatVersion}, {"config", config_json(config)}};
  for (const TraceNotes& notes : result.traces) {
    json["traces"].push_back(
        {{"name", notes.name}, {"read_as", notes.read_as}, {"remarks", notes.remarks}});
  }
  add_counts(json, result.references, result.paging);
  if (!config.has_paging()) json["paging"] = false;
  json["ticks"] = result.ticks;
  json["cycles"] = result.cycles;
  for (const std::string_view name : names_of(Activity{})) {
    json["cycle_breakdown"][std::string(name)] = result.spent_on(*parse_name<Activity>(name));
  }
  if (config.refill == RefillBy::kSoftware) {
    json["tlb_refills"] = result.tlb_refills;
  } else {
    json["cycle_breakdown"].erase(std::string(name_of(Activity::kOsRefill)));
  }
  json["average_access_cycles"] = average_access_cycles(result);
  const EffectiveAccess textbook = effective_access(config, result);
  json["effective_access_cycles"] = textbook.cycles;
  json["effective_access_formula"] = textbook.filled_in;
  json["walker_reads"] = result.traffic.walker_reads;
  json["walker_writes"] = result.traffic.walker_writes;
  json.update(hierarchy_json(config, result));
  json["geometry"] = geometry_json(config, result);
  json["scheme"] = scheme_json(scheme_cost(config, result));
  json["scheme"]["pages_scanned"] = result.pages_scanned;
  if (config.needs().tracker.kind != TrackerKind::kNone) {
    json["tracker_events"] = {{"loads", result.tracker_loads},
                              {"reads", result.tracker_reads},
                              {"searches", result.tracker_searches},
                              {"log_interrupts", result.log_interrupts}};
  }
  json["used_oracle"] = result.used_oracle;
  if (config.uses_rtl_dir()) json["user_rtl"] = config.rtl_dir;
  json["cpu_utilisation"] = result.cpu_utilisation();
  json["context_switches"] = result.context_switches;
  json["asid_reuses"] = result.asid_reuses;
  json["killed_processes"] = std::count_if(
      result.processes.begin(), result.processes.end(),
      [](const ProcessResult& process) { return process.ending != Ending::kFinished; });
  for (const ProcessResult& process : result.processes)
    json["processes"].push_back(process_json(process));
  return json;
}

std::string trace_names(const Json& result) {
  std::vector<std::string_view> names;
  for (const Json& trace : result.at("traces")) {
    const auto& name = trace.at("name").get_ref<const std::string&>();
    if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
  }
  return join(names, " + ");
}

bool has_opt_as_floor(const Json& result) {
  return result.value("killed_processes", 0) == 0 &&
         result.at("config").value("read_ahead", 0) == 0;
}

std::string json_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace pagewave
