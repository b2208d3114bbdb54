#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/cli/command.h"
#include "tb/config/own_unit.h"
#include "tb/config/translation_options.h"
#include "tb/io/files.h"
#include "tb/io/subprocess.h"
#include "tb/rtl/unit_skeleton.h"
#include "tb/rtl/vhdl.h"

namespace pagewave {
namespace {

// Those with ports, that no other with ports uses. Of VHDL, all with ports.
std::vector<std::string> top_modules(const std::string& folder, const VerilogWords& words) {
  std::vector<std::string> tops = vhdl_entities_in(folder);
  const VerilogWords modules = modules_in(words);
  const auto has_ports = [&](std::string_view module) {
    return !ports_of(module_in(words, module)).empty();
  };
  for (const std::string_view module : modules) {
    const auto uses_it = [&](std::string_view other) {
      return has_ports(other) && !instances_of(module_in(words, other), module).empty();
    };
    const bool is_listed = std::count(tops.begin(), tops.end(), module) != 0 ||
                           module.find("__") != std::string_view::npos;
    if (!is_listed && has_ports(module) && std::none_of(modules.begin(), modules.end(), uses_it))
      tops.emplace_back(module);
  }
  return tops;
}

std::string all_verilog_in(const std::string& folder, std::string_view with_entity) {
  std::map<std::string, std::string> files = verilog_files_in(folder);
  const std::vector<std::string> entities = vhdl_entities_in(folder);
  if (files.count(fmt::format("{}.v", with_entity)) == 0 &&
      std::count(entities.begin(), entities.end(), with_entity) != 0)
    files[fmt::format("{}.v", with_entity)] = verilog_of_entity(folder, with_entity);
  std::string text;
  for (const auto& file : files) text += file.second + "\n";
  return text;
}

std::string chosen_module(const Arguments& arguments, const std::string& folder) {
  const std::string text = all_verilog_in(folder, "");
  const VerilogWords words = verilog_words(text);
  const std::vector<std::string> tops = top_modules(folder, words);
  if (tops.empty())
    throw InputError(fmt::format(
        "{} has no module with ports. Name the folder of your .v, .sv or .vhd files.", folder));
  const std::vector<std::string_view> names(tops.begin(), tops.end());
  if (arguments.operands.size() > 1 || (arguments.operands.empty() && tops.size() > 1))
    throw InputError(
        fmt::format("name the one module to wrap after the folder. It may be any; those that no "
                    "other uses are: {}.",
                    join(names, ", ")));
  if (arguments.operands.empty()) return tops.front();
  const std::string& named = arguments.operands.front();
  if (!module_in(words, named).empty()) return named;
  if (std::count(tops.begin(), tops.end(), lower_case(named)) != 0) return lower_case(named);
  throw InputError(
      fmt::format("{} has no module {}. {}", folder, quote(named), offer(named, names)));
}

void write_skeleton(const Arguments& arguments) {
  const std::string& folder = arguments.output_folder;
  if (!std::filesystem::is_directory(folder))
    throw InputError("name the folder that holds your design first: pagewave wrap DIR.");
  if (!arguments.has("refill")) {
    throw InputError(
        "add --refill software if something outside writes your TLB's entries, or --refill "
        "hardware if your design reads the page tables itself.");
  }
  for (const char* ending : {".sv", ".v", ".vhd", ".vhdl"}) {
    const std::filesystem::path path =
        std::filesystem::path(folder) / fmt::format("{}{}", kUnitModule, ending);
    if (exists(path))
      throw InputError(
          fmt::format("{} exists. To start again, move it away first.", path.string()));
  }
  Settings settings = arguments.settings;
  const auto shapes = [](const auto& setting) {
    return shapes_geometry(setting.first) && setting.first != "page-size";
  };
  if (std::none_of(settings.begin(), settings.end(), shapes)) settings["address-bits"] = "32";
  const RunConfig config = make_config(settings);

  const std::string module = chosen_module(arguments, folder);
  const std::string text = all_verilog_in(folder, module);
  const std::filesystem::path path =
      std::filesystem::path(folder) / fmt::format("{}.sv", kUnitModule);
  write_file(
      "wrap", path,
      unit_skeleton(module_in(verilog_words(text), module), config.os.geometry, config.refill));

  std::vector<std::string> verify = {"pagewave", "verify", "--rtl-dir", folder};
  for (const auto& [option, value] : settings) {
    if (shapes_geometry(option)) verify.insert(verify.end(), {"--" + option, value});
  }
  fmt::print("Wrote {}. Join the ports of {} in it, and then run:\n  {}\n", path.string(), module,
             shell_words(verify));
}

}  // namespace

Command wrap_command() {
  std::vector<OptionText> options =
      table_options({"refill", "mode", "page-size", "address-bits", "table-bits", "pte-size"});
  for (OptionText& option : options) {
    if (option.name == "mode" || option.name == "refill") option.fallback = "";
    if (option.name == "address-bits") option.fallback = "32";
    if (option.name == "refill")
      option.help = "needed: software if something outside writes its entries";
  }
  options.push_back(
      {"config", "FILE.toml", "", "the geometry of this file; the command line wins"});
  return {"wrap",
          "Start a wrapper, in DIR, for a TLB or MMU that has ports of its own",
          "MODULE",
          options,
          "  pagewave wrap my-tlb --refill software --address-bits 16 --page-size 256\n"
          "  pagewave wrap my-cpu mmu --refill hardware --mode sv32\n",
          write_skeleton,
          /*folder_operand=*/"DIR"};
}

}  // namespace pagewave
