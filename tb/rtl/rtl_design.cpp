#include "tb/rtl/rtl_design.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/embedded.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kPackageFile = "pagewave_pkg.sv";

bool is_module_file(const fs::path& path) {
  return path.extension() == ".sv" || path.extension() == ".v";
}

constexpr const char* kSchemeMacro = "PAGEWAVE_SCHEME";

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

}  // namespace

std::map<std::string, std::string> verilog_files_in(const std::string& folder) {
  std::error_code problem;
  const fs::directory_iterator entries(folder, problem);
  if (problem) {
    throw InputError(fmt::format("--rtl-dir {}: {}. Name the folder that holds your .sv files.",
                                 folder, problem.message()));
  }
  std::map<std::string, std::string> files;
  for (const fs::path& path : entries) {
    const std::string name = path.filename();
    // The names go into tool scripts, and a module's name has no other characters anyway.
    const bool is_plain = std::all_of(name.begin(), name.end(), [](unsigned char letter) {
      return std::isalnum(letter) != 0 || letter == '_' || letter == '.';
    });
    if (is_plain &&
        (is_module_file(path) || path.extension() == ".svh" || path.extension() == ".vh")) {
      files[name] = read_file("--rtl-dir", path);
    }
  }
  return files;
}

RtlSources::RtlSources(const std::string& user_folder) : user_folder_(user_folder) {
  for (const auto& [path, text] : embedded_files()) {
    if (fs::path(path).parent_path() == "rtl") files_[fs::path(path).filename()] = text;
  }
  if (!user_folder.empty()) take_user_files();
  Hash hash;
  for (const auto& [name, text] : files_)
    hash.add(fmt::format("{} {} ", name, text.size())).add(text);
  hash_ = hash.hex();
}

RtlSources::RtlSources(const std::string& module, const std::string& verilog)
    : files_{{module + ".sv", verilog}}, hash_(Hash().add(verilog).hex()) {}

void RtlSources::take_user_files() {
  std::map<std::string, std::string> theirs = verilog_files_in(user_folder_);
  std::vector<std::string> own_modules;
  for (const auto& own : files_) own_modules.push_back(fs::path(own.first).stem());

  for (const TrackerInfo& tracker : all_trackers()) {
    if (tracker.rtl_modules.empty()) continue;
    const std::string module(tracker.rtl_modules.front());
    if (std::count(own_modules.begin(), own_modules.end(), module) == 0)
      own_modules.push_back(module);
  }

  std::vector<std::string> unscanned;
  const auto take = [&](const std::string& name) {
    unscanned.push_back(files_[name] = theirs.extract(name).mapped());
  };
  for (const std::string& module : own_modules) {
    const std::string name = module + (theirs.count(module + ".sv") != 0 ? ".sv" : ".v");
    if (theirs.count(name) == 0) continue;
    files_.erase(module + ".sv");
    replaced_.push_back(module);
    take(name);
  }
  if (replaced_.empty()) {
    throw InputError(
        fmt::format("--rtl-dir {}: no .sv or .v file there is a scheme with the ports of "
                    "rtl/scheme_socket.sv, or is named after a module. "
                    "The modules are: {}.",
                    user_folder_, join({own_modules.begin(), own_modules.end()}, ", ")));
  }
  // Other files come along only if they are mentioned, which leaves test benches behind.
  while (!unscanned.empty()) {
    const std::string text = std::move(unscanned.back());
    unscanned.pop_back();
    std::vector<std::string> mentioned;
    for (const auto& other : theirs) {
      const std::string stem = fs::path(other.first).stem();
      const bool is_twin = is_module_file(other.first) && files_.count(stem + ".sv") != 0;
      if (!is_twin && text.find(stem) != std::string::npos) mentioned.push_back(other.first);
    }
    std::for_each(mentioned.begin(), mentioned.end(), take);
  }
}

// A module that knows nothing of a macro would be built without the part that it stands for.
void RtlSources::require_fit(const RtlDefines& defines) const {
  const auto text_of = [&](const std::string& module) {
    const auto found = files_.find(module + (files_.count(module + ".sv") != 0 ? ".sv" : ".v"));
    return found == files_.end() ? std::string_view() : std::string_view(found->second);
  };
  for (const auto& [macro, text] : defines) {
    for (const std::string& module : replaced_) {
      const auto own = embedded_files().find(fmt::format("rtl/{}.sv", module));
      if (own == embedded_files().end() || own->second.find(macro) == std::string_view::npos ||
          text_of(module).find(macro) != std::string_view::npos) {
        continue;
      }
      throw InputError(fmt::format(
          "--rtl-dir {}: this machine needs what rtl/{}.sv has under `ifdef {}, and your {} lacks "
          "it. Add that, or take your module out of the folder.",
          user_folder_, module, macro, module));
    }
    const std::string module = text.substr(0, text.find(' '));
    if (macro == kSchemeMacro && text_of(module).empty()) {
      throw InputError(fmt::format(
          "this policy's RTL is {}.sv. Name the folder that holds it with --rtl-dir.", module));
    }
  }
}

std::vector<std::string> RtlSources::copy_to(const fs::path& folder,
                                             const RtlDefines& defines) const {
  require_fit(defines);
  std::vector<std::string> packages;
  std::vector<std::string> modules;
  for (const auto& [name, text] : files_) {
    write_file("the cache", folder / name, text);
    const bool is_package = name.find("_pkg.") != std::string::npos;
    if (is_module_file(name)) (is_package ? packages : modules).push_back(name);
  }
  std::stable_partition(packages.begin(), packages.end(),
                        [](const std::string& name) { return name == kPackageFile; });
  std::string macros;
  for (const auto& [name, text] : defines) macros += fmt::format("`define {} {}\n", name, text);
  write_file("the cache", folder / "pagewave_defines.sv", macros);
  packages.insert(packages.begin(), "pagewave_defines.sv");
  packages.insert(packages.end(), modules.begin(), modules.end());
  return packages;
}

std::string_view own_module(std::string_view name) {
  return embedded_files().at(fmt::format("rtl/{}.sv", name));
}

std::string RtlDesign::describe() const {
  std::string text = top;
  for (const auto& [name, value] : parameters) text += fmt::format(" {}={}", name, value);
  for (const auto& [name, value] : defines) text += fmt::format(" {}={}", name, value);
  return text;
}

RtlDesign walker_design(const MmuConfig& config) {
  const Geometry& geometry = config.geometry;
  RtlDesign design{"walker",
                   {{"Levels", std::to_string(geometry.levels())},
                    {"OffsetBits", std::to_string(geometry.offset_bits())}}};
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
  if (config.tlb.is_absent) {
    design.defines["PAGEWAVE_NO_TLB"] = "1";
    design.parameters["Absent"] = "1";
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
  design.parameters["Latency"] = std::to_string(second.tlb.latency);
  return design;
}

RtlDesign walk_cache_design(const MmuConfig& config) {
  return {"walk_cache", {{"Entries", std::to_string(config.walk_cache)}}};
}

RtlDesign tracker_design(const MmuConfig& config) {
  const TrackerSpec& spec = config.tracker;
  const TrackerInfo& info = tracker_info(spec.kind);
  RtlDesign design{"tracker", {}};
  if (spec.can_pause) design.defines["PAGEWAVE_PAUSE"] = "";
  for (const std::string_view name : info.rtl_parameters)
    design.parameters[std::string(name)] = tracker_parameter(name, config);
  // The parameter Kind chooses among those that TrackerKind names. All others use the socket.
  if (raw(spec.kind) < names_of(spec.kind).size()) {
    design.parameters["Kind"] = std::to_string(raw(spec.kind));
    return design;
  }
  if (info.rtl_modules.empty()) {
    throw InputError(fmt::format(
        "the tracker {} has no Verilog twin. Use --engine systemc or fast, without --lockstep.",
        info.name));
  }
  std::vector<std::string> settings;
  for (const auto& [name, value] : design.parameters)
    settings.push_back(fmt::format(".{}({})", name, value));
  design.defines[kSchemeMacro] =
      fmt::format("{} #({})", info.rtl_modules.front(), fmt::join(settings, ", "));
  design.parameters = {{"Kind", std::to_string(raw(TrackerKind::kNone))},
                       {"Frames", std::to_string(config.frames)},
                       {"Search", std::to_string(search_parameter(spec))}};
  if (spec.tick_stall > 0) design.defines["PAGEWAVE_SCHEME_BUSY"] = "1";
  if (info.writes_to_memory()) {
    design.defines["PAGEWAVE_SCHEME_WRITES"] = "1";
    design.parameters["Bits"] = std::to_string(spec.bits);
  }
  return design;
}

RtlDesign mmu_design(const MmuConfig& config) {
  RtlDesign design{"mmu", {}};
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
  }
  if (config.walk_cache > 0) {
    design.defines["PAGEWAVE_WALK_CACHE"] = "1";
    design.parameters["WalkCache"] = std::to_string(config.walk_cache);
  }
  return design;
}

}  // namespace pagewave
