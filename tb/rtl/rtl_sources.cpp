// The half of rtl_design.h that gathers Verilog files.
#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/embedded.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"
#include "tb/rtl/adapter.h"
#include "tb/rtl/unit_files.h"
#include "tb/rtl/unit_ports.h"
#include "tb/rtl/vhdl.h"

namespace pagewave {

namespace fs = std::filesystem;

namespace {

[[noreturn]] void refuse_other_ports(const std::string& folder, const std::string& module) {
  throw InputError(fmt::format(
      "--rtl-dir {0}: the ports of your {1} are not those of pagewave's rtl/{1}.sv, which it would "
      "replace.\n{2}",
      folder, module, offer_of_wrapper(folder)));
}

}  // namespace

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
  add_verilog_of_vhdl(folder, files);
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

  const VerilogFiles of_unit = take_unit_files(user_folder_, theirs);
  for (const auto& [name, text] : of_unit) files_[name] = text;
  if (!of_unit.empty()) replaced_.emplace_back(kUnitModule);

  // Of several modules that replace ours, the inner ones may have any ports.
  bool has_our_ports = !of_unit.empty();
  std::vector<std::string> unscanned;
  const auto take = [&](const std::string& name) {
    unscanned.push_back(files_[name] = theirs.extract(name).mapped());
  };
  for (const std::string& module : own_modules) {
    const std::string name = module + (theirs.count(module + ".sv") != 0 ? ".sv" : ".v");
    if (theirs.count(name) == 0) continue;
    // Beside a unit, such a file is a part of the course's design that the wrapper does without.
    if (!of_unit.empty() && (module == "mmu" || has_other_ports(module, theirs.at(name)))) continue;
    has_our_ports |= !has_other_ports(module, theirs.at(name));
    files_.erase(module + ".sv");
    replaced_.push_back(module);
    take(name);
  }
  if (replaced_.empty()) {
    throw InputError(
        fmt::format("--rtl-dir {}: no .sv or .v file there is a scheme with the ports of "
                    "rtl/scheme_socket.sv, or is named after a module. "
                    "The modules are: {}.\n{}",
                    user_folder_, join({own_modules.begin(), own_modules.end()}, ", "),
                    offer_of_wrapper(user_folder_)));
  }
  if (!has_our_ports) refuse_other_ports(user_folder_, replaced_.front());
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
  for (const auto& other : theirs) left_behind_.push_back(other.first);
}

std::vector<std::string> RtlSources::copy_to(const fs::path& folder,
                                             const RtlDefines& defines) const {
  return adapt(*this, {"mmu", {}, defines}).write_to(folder);
}

std::string_view own_module(std::string_view name) {
  return embedded_files().at(fmt::format("rtl/{}.sv", name));
}

}  // namespace pagewave
