#include "tb/rtl/vhdl.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/config/own_unit.h"
#include "tb/io/cache.h"
#include "tb/io/embedded.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"
#include "tb/io/subprocess.h"
#include "tb/rtl/ghdl_output.h"
#include "tb/rtl/run_verilator.h"
#include "tb/rtl/verilog_text.h"
#include "tb/rtl/vhdl_text.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;
using Texts = std::map<std::string, std::string>;

constexpr std::string_view kMadeMark = "// Made by GHDL from the VHDL ";
constexpr std::string_view kProbeMark = "the generics are";
// A parameter has this default if its generic's is an expression.
constexpr std::string_view kNotSet = "-1";

Texts vhdl_files_in(const std::string& folder) {
  Texts files;
  for (const fs::path& path : fs::directory_iterator(folder)) {
    const std::string ending = lower_case(path.extension().string());
    if (ending == ".vhd" || ending == ".vhdl")
      files[path.filename()] = without_verilog_keywords(read_file("--rtl-dir", path));
  }
  return files;
}

std::vector<VhdlEntity> entities_of(const Texts& files) {
  std::vector<VhdlEntity> entities;
  for (const auto& file : files) {
    for (VhdlEntity& entity : entities_in(file.second)) entities.push_back(std::move(entity));
  }
  return entities;
}

bool is_our_module(const std::string& name) {
  return embedded_files().count("rtl/" + name + ".sv") != 0;
}

// VHDL ignores case, and Verilog does not.
std::string parameter_of(const VhdlEntity& entity, const VhdlGeneric& generic) {
  std::vector<std::string_view> ours = {"Frames", "Entries"};
  if (is_our_module(entity.name)) {
    for (const VerilogParameter& parameter : parameters_of(verilog_words(own_module(entity.name))))
      ours.push_back(parameter.name);
  }
  const auto same = std::find_if(ours.begin(), ours.end(), [&](std::string_view name) {
    return lower_case(name) == lower_case(generic.name);
  });
  return same != ours.end() ? std::string(*same) : generic.name;
}

// As GHDL's -g takes it. `bits` is the parameter in binary, with all of its width.
std::string generic_value(const VhdlGeneric& generic, const std::string& decimal,
                          const std::string& bits) {
  if (generic.type == "boolean") return decimal == "0" ? "false" : "true";
  const bool is_vector = generic.type.find("_vector") != std::string::npos ||
                         generic.type.find("signed") != std::string::npos;
  return is_vector ? bits : decimal;
}

// Returns what GHDL says first, and then its netlist. Older VHDL may use the words that 2008
// reserves.
std::string run_ghdl(const std::string& format, const std::vector<std::string>& rest,
                     const fs::path& work, const std::string& what) {
  std::string refusal;
  for (const char* standard : {"--std=08", "--std=93c"}) {
    std::vector<std::string> words = {"ghdl",       "--synth",    standard,         "-frelaxed",
                                      "-fsynopsys", "-fexplicit", "--out=" + format};
    words.insert(words.end(), rest.begin(), rest.end());
    const ProgramResult result = run_program(words, work);
    if (result.status == 0 && result.output.find("is not bound") == std::string::npos)
      return result.output;
    if (refusal.empty())
      refusal =
          result.output.substr(0, std::min<std::size_t>(4000, result.output.find("\nmodule ")));
  }
  throw InputError(fmt::format("{} does not synthesize. GHDL says:\n{}", what, trim(refusal)));
}

// Its name and ports go into lower case. The modules under it, which other entities may share, get
// its name first.
std::string with_verilog_names(const std::string& verilog, const VhdlEntity& entity) {
  const std::string text = lower_case(verilog);
  std::map<std::string, std::string, std::less<>> names;
  for (const std::string_view module : modules_in(verilog_words(text))) {
    if (module != entity.name) names.emplace(module, fmt::format("{}__{}", entity.name, module));
  }
  return with_modules_renamed(text, names);
}

std::string with_parameters(const std::string& verilog, const VhdlEntity& entity) {
  if (entity.generics.empty()) return verilog;
  std::vector<std::string> parameters;
  for (const VhdlGeneric& generic : entity.generics) {
    parameters.push_back(fmt::format("parameter {} = {}", parameter_of(entity, generic),
                                     generic.fallback.empty() ? kNotSet : generic.fallback));
  }
  TextEdits edits(verilog);
  edits.replace(module_in(verilog_words(verilog), entity.name).at(1),
                fmt::format("{} #({})", entity.name, fmt::join(parameters, ", ")));
  return edits.result();
}

// A folder may hold a whole computer, with models that only a simulator can read.
Texts files_needed_by(const VhdlEntity& entity, Texts others) {
  Texts needed;
  std::set<std::string> names = {entity.name};
  for (auto file = others.begin(); file != others.end();) {
    const std::set<std::string> units = design_units_in(file->second);
    if (std::none_of(units.begin(), units.end(),
                     [&](const auto& unit) { return names.count(unit) != 0; })) {
      ++file;
      continue;
    }
    names.merge(vhdl_names_in(file->second));
    needed.insert(others.extract(file));
    file = others.begin();
  }
  return needed;
}

// GHDL 2.0 leaves that branch out, and says nothing.
void refuse_second_edge(const std::string& folder, const std::string& name, std::string_view text) {
  const std::optional<std::size_t> line = line_of_second_edge(text);
  if (!line) return;
  throw InputError(
      fmt::format("--rtl-dir {}: {}:{}: GHDL would lose this second branch on a clock's edge. Test "
                  "the edge once, and put both conditions inside that.",
                  folder, name, *line));
}

std::string verilog_of(const std::string& folder, const Texts& all, const VhdlEntity& entity,
                       std::vector<std::string> settings) {
  require_program("ghdl", "VHDL in --rtl-dir", "ghdl");
  static const std::string version = answer_of({"ghdl", "--version"});
  const Texts files = files_needed_by(entity, all);
  Hash hash;
  hash.add(version).add(entity.name).add(shell_words(settings));
  for (const auto& [name, text] : files) {
    hash.add(name).add(text);
    settings.push_back("./" + name);
    refuse_second_edge(folder, name, text);
  }
  settings.insert(settings.end(), {"-e", entity.name});
  const auto synthesize = [&](const fs::path& made) {
    const fs::path work = made / "work";
    fs::create_directory(work);
    for (const auto& [name, text] : files) write_file("the cache", work / name, text);
    for (const char* format : {"verilog", "vhdl"})
      write_file(
          "the cache", made / format,
          run_ghdl(format, settings, work, fmt::format("--rtl-dir {}: {}", folder, entity.name)));
    fs::remove_all(work);
  };
  const fs::path made = cached_folder("vhdl-" + hash.hex(), synthesize);
  const std::string said = "\n" + read_file("the cache", made / "verilog");
  const std::size_t netlist = said.find("\nmodule ");
  if (netlist == std::string::npos)
    throw InputError("VHDL in --rtl-dir needs GHDL 2.0 or later, which can write Verilog.");
  static std::set<std::string> shown;
  for (const std::string_view line : split(std::string_view(said).substr(0, netlist), '\n')) {
    if (line.find("warning:") != std::string_view::npos && shown.emplace(line).second)
      fmt::print(stderr, "{}\n", (fs::path(folder) / line).lexically_normal().string());
  }
  if (const std::string place = place_of_lost_clock(said); !place.empty()) {
    throw InputError(
        fmt::format("--rtl-dir {}: {}: GHDL makes no flip-flops of what this edge assigns. Make "
                    "the test of the edge the process's outermost `if`, or let the reset assign "
                    "all of each signal.",
                    folder, place));
  }
  const std::string verilog =
      mended_ghdl_verilog(said.substr(netlist), read_file("the cache", made / "vhdl"));
  // Verilator need not warn of how GHDL writes.
  return fmt::format(
      "{}{}\n/* verilator lint_save */ /* verilator lint_off WIDTH */\n"
      "/* verilator lint_off INITIALDLY */ /* verilator lint_off COMBDLY */\n{}/* verilator "
      "lint_restore */\n",
      kMadeMark, hash.hex(), with_parameters(with_verilog_names(verilog, entity), entity));
}

// Only elaboration can tell what a parameter comes to, so a copy of the entity has Verilator print
// it.
std::string elaborated_values(const std::string& folder, AdaptedRtl rtl, const VhdlEntity& entity,
                              const std::string& module) {
  std::vector<std::string> names;
  std::string formats;
  std::string arguments;
  for (const VhdlGeneric& generic : entity.generics) {
    names.push_back(parameter_of(entity, generic));
    formats += " %0d %b";
    arguments += fmt::format(", {0}, {0}", names.back());
  }
  rtl.files["pagewave_probe.sv"] = fmt::format(
      "module pagewave_probe #(parameter {} = 0) ();\n  if (1) $info(\"{}{}\"{});\nendmodule\n",
      fmt::join(names, " = 0, parameter "), kProbeMark, formats, arguments);
  std::string& probed = rtl.files.at(module + ".v");
  TextEdits edits(probed);
  const std::string_view last = module_in(verilog_words(probed), module).back();
  edits.replace(last,
                fmt::format("{} pagewave_probe #({}) u_probe ();", last, fmt::join(names, ", ")));
  probed = edits.result();

  std::vector<std::string> words = {"verilator",    "--lint-only", "--no-timing",    "-Wno-fatal",
                                    "-Wno-lint",    "-Wno-style",  "--unroll-count", "256",
                                    "--top-module", rtl.design.top};
  for (const auto& [name, value] : rtl.design.parameters)
    words.push_back(fmt::format("-G{}={}", name, value));
  Hash hash;
  hash.add(shell_words(words));
  for (const auto& [name, text] : rtl.files) hash.add(name).add(text);
  const auto elaborate = [&](const fs::path& made) {
    require_program("verilator", "VHDL in --rtl-dir", "verilator g++");
    const fs::path work = made / "work";
    fs::create_directory(work);
    for (const std::string& name : rtl.write_to(work)) words.push_back(name);
    write_file("the cache", made / "said.txt", run_verilator(words, work, "--rtl-dir " + folder));
    fs::remove_all(work);
  };
  return read_file("the cache", cached_folder("generics-" + hash.hex(), elaborate) / "said.txt");
}

// Empty if the design does not use the entity.
std::optional<std::vector<std::string>> settings_in(std::string_view said, const VhdlEntity& entity,
                                                    const std::string& folder) {
  std::set<std::string_view> uses;
  for (const std::string_view line : split(said, '\n')) {
    const std::size_t at = line.find(kProbeMark);
    if (at != std::string_view::npos && line.find("$info") == std::string_view::npos)
      uses.insert(trim(line.substr(at + kProbeMark.size())));
  }
  if (uses.empty()) return std::nullopt;
  if (uses.size() > 1) {
    throw InputError(
        fmt::format("--rtl-dir {}: this machine uses {} with more than one set of generics. Write "
                    "it in Verilog, or put a VHDL entity round its uses.",
                    folder, entity.name));
  }
  const std::vector<std::string_view> values = split(*uses.begin(), ' ');
  std::vector<std::string> settings;
  for (std::size_t index = 0; index < entity.generics.size(); ++index) {
    const VhdlGeneric& generic = entity.generics[index];
    const std::string decimal(values.at(2 * index));
    if (decimal != (generic.fallback.empty() ? kNotSet : generic.fallback))
      settings.push_back(
          fmt::format("-g{}={}", generic.name,
                      generic_value(generic, decimal, std::string(values.at(2 * index + 1)))));
  }
  return settings;
}

}  // namespace

std::vector<std::string> vhdl_entities_in(const std::string& folder) {
  std::vector<std::string> names;
  for (const VhdlEntity& entity : entities_of(vhdl_files_in(folder))) {
    if (!entity.ports.empty()) names.push_back(entity.name);
  }
  return names;
}

std::string verilog_of_entity(const std::string& folder, std::string_view name) {
  const Texts vhdl = vhdl_files_in(folder);
  for (const VhdlEntity& entity : entities_of(vhdl)) {
    if (entity.name == name) return verilog_of(folder, vhdl, entity, {});
  }
  return {};
}

void add_verilog_of_vhdl(const std::string& folder, Texts& files) {
  const Texts vhdl = vhdl_files_in(folder);
  const std::vector<VhdlEntity> entities = entities_of(vhdl);
  const auto has = [](const VhdlEntity& entity, std::string_view port) {
    return std::count(entity.ports.begin(), entity.ports.end(), port) != 0;
  };
  const bool has_unit =
      std::any_of(entities.begin(), entities.end(),
                  [](const auto& entity) { return entity.name == kUnitModule; }) ||
      files.count(fmt::format("{}.sv", kUnitModule)) +
              files.count(fmt::format("{}.v", kUnitModule)) !=
          0;
  Texts made;
  for (const VhdlEntity& entity : entities) {
    const bool is_named = std::any_of(files.begin(), files.end(), [&](const auto& file) {
      return instantiates(verilog_words(file.second), entity.name);
    });
    const bool replaces = is_our_module(entity.name) && !has_unit;
    if (!is_named && !replaces && entity.name != kUnitModule && !has(entity, "search_i")) continue;
    if (files.count(entity.name + ".v") + files.count(entity.name + ".sv") != 0)
      throw InputError(
          fmt::format("--rtl-dir {}: {} is there in both VHDL and Verilog. Take one out.", folder,
                      entity.name));
    made[entity.name + ".v"] = verilog_of(folder, vhdl, entity, {});
  }
  files.merge(made);
}

void set_generics_of_vhdl(const std::string& folder, AdaptedRtl& rtl) {
  const auto is_made = [&](const std::string& name) {
    return rtl.files.at(name).rfind(kMadeMark, 0) == 0;
  };
  if (std::none_of(rtl.users_files.begin(), rtl.users_files.end(), is_made)) return;
  const Texts vhdl = vhdl_files_in(folder);
  for (const VhdlEntity& entity : entities_of(vhdl)) {
    // Under a unit, a module with a name of ours has been given another.
    const std::string module =
        entity.name + (rtl.users_files.count(entity.name + "_.v") != 0 ? "_" : "");
    const std::string file = module + ".v";
    if (entity.generics.empty() || rtl.users_files.count(file) == 0 || !is_made(file)) continue;
    const auto settings =
        settings_in(elaborated_values(folder, rtl, entity, module), entity, folder);
    if (settings && !settings->empty())
      rtl.files.at(file) = with_modules_renamed(verilog_of(folder, vhdl, entity, *settings),
                                                {{entity.name, module}});
  }
}

}  // namespace pagewave
