#include "tb/rtl/rtl_design.h"

#include <fmt/core.h>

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

}  // namespace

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

void RtlSources::take_user_files() {
  std::map<std::string, std::string> theirs = verilog_files_in(user_folder_);
  std::vector<std::string> own_modules;
  for (const auto& own : files_) own_modules.push_back(fs::path(own.first).stem());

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
        fmt::format("--rtl-dir {}: no .sv or .v file there is named after a module. "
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

std::vector<std::string> RtlSources::copy_to(const fs::path& folder) const {
  std::vector<std::string> packages;
  std::vector<std::string> modules;
  for (const auto& [name, text] : files_) {
    write_file("the cache", folder / name, text);
    const bool is_package = name.find("_pkg.") != std::string::npos;
    if (is_module_file(name)) (is_package ? packages : modules).push_back(name);
  }
  std::stable_partition(packages.begin(), packages.end(),
                        [](const std::string& name) { return name == kPackageFile; });
  packages.insert(packages.end(), modules.begin(), modules.end());
  return packages;
}

std::string_view own_module(std::string_view name) {
  return embedded_files().at(fmt::format("rtl/{}.sv", name));
}

std::string RtlDesign::describe() const {
  std::string text = top;
  for (const auto& [name, value] : parameters) text += fmt::format(" {}={}", name, value);
  return text;
}

RtlDesign walker_design(const MmuConfig& config) {
  return {"walker",
          {{"Levels", std::to_string(config.geometry.levels())},
           {"OffsetBits", std::to_string(config.geometry.offset_bits())}}};
}

RtlDesign tlb_design(const MmuConfig& config) {
  RtlDesign design{"tlb", walker_design(config).parameters};
  design.parameters["Sets"] = std::to_string(config.tlb.sets);
  design.parameters["Ways"] = std::to_string(config.tlb.ways);
  design.parameters["Policy"] = std::to_string(raw(config.tlb.policy));
  if (config.tlb.policy == TlbPolicy::kRandom) {
    design.parameters["Seed"] = fmt::format("32'd{}", config.tlb.seed);
  }
  return design;
}

RtlDesign tracker_design(const MmuConfig& config) {
  const TrackerSpec& spec = config.tracker;
  RtlDesign design{"tracker", {}};
  const auto set = [&](const char* name, std::uint64_t value) {
    design.parameters[name] = std::to_string(value);
  };
  set("Kind", raw(spec.kind));
  if (spec.kind == TrackerKind::kNone) return design;
  set("Frames", config.frames);
  set("Greatest", spec.prefer == Prefer::kGreatest ? 1 : 0);
  if (spec.kind == TrackerKind::kList || spec.kind == TrackerKind::kMatrix) return design;
  set("Bits", spec.bits);
  set("Search", raw(spec.search));
  if (spec.shift != 0) set("Shift", spec.shift);
  if (spec.kind == TrackerKind::kTlb) set("TlbEntries", config.tlb.entries());
  if (spec.kind == TrackerKind::kWindow) set("Depth", spec.depth);
  if (spec.kind == TrackerKind::kAging) set("UseR", spec.use_r ? 1 : 0);
  if (spec.load != 0) design.parameters["Load"] = fmt::format("64'd{}", spec.load);
  return design;
}

RtlDesign mmu_design(const MmuConfig& config) {
  RtlDesign design{"mmu", tlb_design(config).parameters};
  design.parameters.merge(tracker_design(config).parameters);
  design.parameters.erase("TlbEntries");
  return design;
}

}  // namespace pagewave
