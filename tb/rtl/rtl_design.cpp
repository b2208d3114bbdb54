#include "tb/rtl/rtl_design.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/embedded.h"

namespace pagewave {
namespace {

std::string letters_and_digits(std::string_view name) {
  std::string kept = lower_case(name);
  kept.erase(std::remove_if(kept.begin(), kept.end(),
                            [](char letter) { return letter == '-' || letter == '_'; }),
             kept.end());
  return kept;
}

// To the hardware, a sample is one more search by the OS.
std::uint64_t search_parameter(const TrackerSpec& spec) {
  return raw(searches_on_chip(spec) ? spec.search : SearchKind::kOs);
}

std::string tracker_parameter(std::string_view name, const MmuConfig& config) {
  const TrackerSpec& spec = config.tracker;
  std::map<std::string, std::uint64_t> values;
  for (const auto& [key, value] : spec.keys) values[letters_and_digits(key)] = value;
  if (tracker_info(spec.kind).rtl_dir.empty()) values["search"] = search_parameter(spec);
  values.insert({{"frames", config.frames},
                 {"greatest", spec.prefer == Prefer::kGreatest},
                 {"tlbentries", config.first_level_entries()},
                 {"bits", spec.bits},
                 {"shift", spec.shift},
                 {"load", spec.load},
                 {"user", spec.use_r},
                 {"depth", spec.depth}});
  const auto found = values.find(letters_and_digits(name));
  if (found == values.end()) {
    throw CheckFailure(fmt::format("the tracker {} has no key for its parameter {}",
                                   tracker_info(spec.kind).name, name));
  }
  const bool is_wide = name == "Load" || found->second > low_bits(31);
  return fmt::format("{}{}", is_wide ? "64'd" : "", found->second);
}

bool has_sram(const TrackerSpec& spec) {
  const std::vector<std::string_view> modules = modules_of_tracker(spec);
  return std::count(modules.begin(), modules.end(), "pagewave_ram") != 0 &&
         spec.search != SearchKind::kTree;
}

bool is_in_socket(const TrackerSpec& spec) { return raw(spec.kind) >= names_of(spec.kind).size(); }

std::set<std::string> unused_modules(const MmuConfig& config) {
  std::set<std::string> unused = {"split_tlb",    "l2_tlb",  "walk_cache",
                                  "tlb_entry",    "tlb_ram", "pagewave_tlb_sram",
                                  "scheme_socket"};
  for (const TrackerInfo& info : all_trackers())
    unused.insert(info.rtl_modules.begin(), info.rtl_modules.end());
  for (const std::string_view module : modules_of_tracker(config.tracker))
    unused.erase(std::string(module));
  unused.erase("lowest_set");
  unused.erase(config.tlb.in_sram ? "pagewave_tlb_sram" : "tlb_entry");
  if (config.itlb) unused.erase("split_tlb");
  if (const std::optional<TlbConfig>& l2 = config.l2_tlb) {
    unused.erase("l2_tlb");
    unused.erase(l2->in_sram ? "pagewave_tlb_sram" : l2->sets > 1 ? "tlb_ram" : "tlb_entry");
  }
  if (config.walk_cache > 0) unused.erase("walk_cache");
  unused.insert(config.has_walker() ? "pagewave_refill" : "walker");
  if (is_in_socket(config.tracker)) unused.erase("scheme_socket");
  return unused;
}

void switch_on(RtlDesign& design, const std::string& parameter, const std::string& feature) {
  design.parameters[parameter] = design.defines[feature] = "1";
}

// Its parameters go to the scheme's own instance, and not through the tracker.
void move_to_socket(RtlDesign& design, const MmuConfig& config) {
  const TrackerSpec& spec = config.tracker;
  const TrackerInfo& info = tracker_info(spec.kind);
  if (info.rtl_modules.empty()) {
    throw InputError(fmt::format(
        "the tracker {} has no Verilog twin. Use --engine systemc or fast, without --lockstep.",
        info.name));
  }
  std::vector<std::string> settings;
  for (const auto& [name, value] : design.parameters)
    settings.push_back(fmt::format(".{}({})", name, value));
  design.defines["PAGEWAVE_SCHEME"] =
      fmt::format("{} #({})", info.rtl_modules.front(), fmt::join(settings, ", "));
  design.parameters = {{"Kind", std::to_string(raw(TrackerKind::kNone))},
                       {"Socket", info.writes_to_memory() ? "2" : "1"},
                       {"Frames", std::to_string(config.frames)},
                       {"Search", std::to_string(search_parameter(spec))}};
  if (info.sees_pages) design.defines["PAGEWAVE_SCHEME_PAGES"] = "1";
  if (spec.tick_stall > 0) design.defines["PAGEWAVE_SCHEME_BUSY"] = "1";
  if (info.writes_to_memory()) {
    design.defines["PAGEWAVE_SCHEME_WRITES"] = "1";
    design.parameters["Bits"] = std::to_string(spec.bits);
  }
}

}  // namespace

std::vector<std::string_view> modules_of_tracker(const TrackerSpec& spec) {
  std::vector<std::string_view> modules;
  for (const std::string_view module : tracker_info(spec.kind).rtl_modules) {
    const bool is_left_out = (module == "search_serial" && spec.search != SearchKind::kSerial) ||
                             (module == "search_tree" && spec.search != SearchKind::kTree);
    if (!is_left_out) modules.push_back(module);
  }
  if (modules.empty() || embedded_files().count(fmt::format("rtl/{}.sv", modules.front())) == 0)
    return modules;
  for (const std::string_view part : {"pagewave_ram", "pagewave_delay"}) {
    if (own_module(modules.front()).find(part) != std::string_view::npos) modules.push_back(part);
  }
  return modules;
}

std::string RtlDesign::describe() const {
  std::string text = top;
  for (const auto& [name, value] : parameters) text += fmt::format(" {}={}", name, value);
  // The other features follow from the parameters.
  if (const auto scheme = defines.find("PAGEWAVE_SCHEME"); scheme != defines.end())
    text += " with " + scheme->second;
  return text;
}

RtlDesign walker_design(const MmuConfig& config) {
  const Geometry& geometry = config.geometry;
  RtlDesign design{"walker",
                   {{"Levels", std::to_string(geometry.levels())},
                    {"OffsetBits", std::to_string(geometry.offset_bits())}}};
  design.unused = unused_modules(config);
  // A module written for RISC-V alone cannot be trusted with an offset of no bits either.
  if (geometry.is_own() || geometry.offset_bits() == 0) design.defines["PAGEWAVE_GEOMETRY"] = "1";
  if (!geometry.is_own()) return design;
  design.parameters["IndexStarts"] = fmt::format("64'd{}", geometry.index_starts());
  design.parameters["PteBytes"] = std::to_string(geometry.pte_bytes());
  return design;
}

RtlDesign tlb_design(const MmuConfig& config) {
  RtlDesign design = walker_design(config);
  design.top = "tlb";
  design.parameters.erase("PteBytes");
  if (config.tlb.latency > 1) {
    design.defines["PAGEWAVE_TLB_LATENCY"] = "1";
    design.parameters["Latency"] = std::to_string(config.tlb.latency);
  }
  if (config.tlb.is_absent) switch_on(design, "Absent", "PAGEWAVE_NO_TLB");
  if (config.tlb.in_sram) {
    switch_on(design, "TagsInSram", "PAGEWAVE_TLB_SRAM");
    design.defines["PAGEWAVE_ANY_TLB_SRAM"] = "1";
  }
  design.parameters["Sets"] = std::to_string(config.tlb.sets);
  design.parameters["Ways"] = std::to_string(config.tlb.ways);
  design.parameters["Policy"] = std::to_string(raw(config.tlb.policy));
  if (config.tlb.policy == TlbPolicy::kRandom) {
    design.parameters["Seed"] = fmt::format("32'd{}", config.tlb.seed);
  }
  return design;
}

RtlDesign split_tlb_design(const MmuConfig& config) {
  RtlDesign design = tlb_design(config);
  if (!config.itlb) return design;
  design.top = "split_tlb";
  design.parameters["ItlbSets"] = std::to_string(config.itlb->sets);
  design.parameters["ItlbWays"] = std::to_string(config.itlb->ways);
  return design;
}

RtlDesign l2_tlb_design(const MmuConfig& config) {
  MmuConfig second = config;
  second.tlb = config.l2_tlb.value_or(config.tlb);
  RtlDesign design = tlb_design(second);
  design.top = "l2_tlb";
  design.defines.erase("PAGEWAVE_TLB_LATENCY");
  if (design.defines.erase("PAGEWAVE_TLB_SRAM") != 0) design.defines["PAGEWAVE_L2_TLB_SRAM"] = "1";
  design.parameters["Latency"] = std::to_string(second.tlb.latency);
  return design;
}

RtlDesign walk_cache_design(const MmuConfig& config) {
  return {"walk_cache", {{"Entries", std::to_string(config.walk_cache)}}};
}

RtlDesign tracker_design(const MmuConfig& config) {
  const TrackerSpec& spec = config.tracker;
  RtlDesign design{"tracker", {}, {}, unused_modules(config)};
  for (const std::string_view name : tracker_info(spec.kind).rtl_parameters)
    design.parameters[std::string(name)] = tracker_parameter(name, config);
  // The parameter Kind chooses among those that TrackerKind names.
  if (is_in_socket(spec)) {
    move_to_socket(design, config);
  } else {
    design.parameters["Kind"] = std::to_string(raw(spec.kind));
  }
  if (has_sram(spec)) switch_on(design, "Sram", "PAGEWAVE_SRAM");
  if (spec.can_pause) switch_on(design, "CanPause", "PAGEWAVE_PAUSE");
  return design;
}

RtlDesign mmu_design(const MmuConfig& config) {
  RtlDesign design{"mmu", {}, {}, unused_modules(config)};
  for (RtlDesign block :
       {split_tlb_design(config), walker_design(config), tracker_design(config)}) {
    design.parameters.merge(block.parameters);
    design.defines.merge(block.defines);
  }
  design.parameters.erase("TlbEntries");
  if (config.itlb) design.defines["PAGEWAVE_ITLB"] = "1";
  if (config.l2_tlb) {
    design.defines["PAGEWAVE_L2_TLB"] = "1";
    design.parameters["L2Sets"] = std::to_string(config.l2_tlb->sets);
    design.parameters["L2Ways"] = std::to_string(config.l2_tlb->ways);
    design.parameters["L2Latency"] = std::to_string(config.l2_tlb->latency);
    if (config.l2_tlb->in_sram) {
      switch_on(design, "L2TagsInSram", "PAGEWAVE_L2_TLB_SRAM");
      design.defines["PAGEWAVE_ANY_TLB_SRAM"] = "1";
    }
  }
  if (!config.has_walker()) switch_on(design, "NoWalker", "PAGEWAVE_NO_WALKER");
  if (config.walk_cache > 0) {
    design.defines["PAGEWAVE_WALK_CACHE"] = "1";
    design.parameters["WalkCache"] = std::to_string(config.walk_cache);
  }
  return design;
}

RtlDesign in_flip_flops(RtlDesign design) {
  design.parameters.erase("Sram");
  design.defines.erase("PAGEWAVE_SRAM");
  return design;
}

}  // namespace pagewave
