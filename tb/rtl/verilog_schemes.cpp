#include "tb/rtl/verilog_schemes.h"

#include <fmt/format.h>

#include <cctype>
#include <set>

#include "hw/arch/errors.h"
#include "sw/policy/registry.h"
#include "tb/config/users_modules.h"
#include "tb/io/embedded.h"
#include "tb/rtl/rtl_design.h"
#include "tb/rtl/unit_ports.h"
#include "tb/rtl/verilated_tracker.h"
#include "tb/rtl/verilog_text.h"

namespace pagewave {
namespace {

// Declarations hold their names as views.
std::string_view kept_for_good(std::string text) {
  static std::set<std::string> texts;
  return *texts.insert(std::move(text)).first;
}

// "store-weight" for StoreWeight or STORE_WEIGHT.
std::string key_of_parameter(const std::string& parameter) {
  std::string key;
  for (std::size_t at = 0; at < parameter.size(); ++at) {
    if (at > 0 && std::isupper(parameter[at]) != 0 && std::islower(parameter[at - 1]) != 0)
      key += '-';
    key += parameter[at];
  }
  return KeyValues::name_in(key);
}

// A parameter whose default is an expression is left alone.
void declare_parameters(const VerilogWords& tokens, TrackerInfo& info) {
  for (const VerilogParameter& parameter : parameters_of(tokens)) {
    const std::string name(parameter.name);
    const std::string key = key_of_parameter(name);
    if (key != "frames" && !parse_number(parameter.fallback)) continue;
    info.rtl_parameters.push_back(kept_for_good(name));
    if (key == "frames") continue;
    info.keys.push_back(number_key(kept_for_good(key),
                                   kept_for_good(std::string(parameter.fallback)), 0, low_bits(31),
                                   kept_for_good("the parameter " + name)));
  }
}

TrackerInfo declare_scheme(const std::string& module, const VerilogWords& tokens,
                           const std::string& rtl_dir) {
  const std::string_view name = kept_for_good(KeyValues::name_in(module));
  TrackerInfo info = declare_tracker<VerilatedTracker>(name, "a scheme of your own, in Verilog");
  info.rtl_dir = rtl_dir;
  info.rtl_modules = {kept_for_good(module)};
  info.takes_ticks = has_port(tokens, "tick_i");
  info.sees_pages = has_port(tokens, "page_i") || has_port(tokens, "evict_i");
  declare_parameters(tokens, info);
  for (const int frames : {4, 13, 64})
    info.verify_cases.push_back(fmt::format("--policy {} --frames {}", name, frames));

  for (const char* port : {"clk_i", "search_i", "done_o", "victim_o"}) {
    if (!has_port(tokens, port))
      throw InputError(fmt::format("a scheme needs the port {}; see rtl/scheme_socket.sv", port));
  }
  if (info.rtl_parameters.size() == info.keys.size())
    throw InputError("a scheme needs the parameter Frames; see rtl/scheme_socket.sv");
  return info;
}

bool is_known_module(const std::string& module, const std::string& rtl_dir) {
  const auto is_its_twin = [&](const TrackerInfo& info) {
    return !info.rtl_modules.empty() && info.rtl_modules.front() == module &&
           (info.rtl_dir.empty() || info.rtl_dir == rtl_dir);
  };
  return embedded_files().count(fmt::format("rtl/{}.sv", module)) != 0 ||
         std::any_of(all_trackers().begin(), all_trackers().end(), is_its_twin);
}

}  // namespace

std::vector<std::string> rtl_dirs_in(const std::string& typed) {
  std::error_code ignored;
  if (std::filesystem::exists(typed, ignored)) return {typed};
  const std::vector<std::string_view> folders = split(typed, ',');
  return {folders.begin(), folders.end()};
}

void register_verilog_schemes(const std::string& rtl_dir) {
  if (rtl_dir.empty()) return;
  for (const auto& [file, text] : verilog_files_in(rtl_dir)) {
    const std::string module = file.substr(0, file.find('.'));
    const VerilogWords tokens = module_in(verilog_words(text), module);
    if (!has_port(tokens, "search_i") || is_known_module(module, rtl_dir)) continue;
    try {
      register_tracker(declare_scheme(module, tokens, rtl_dir));
    } catch (const InputError& error) {
      throw InputError(fmt::format("--rtl-dir {}: {}: {}.", rtl_dir, file, error.what()));
    }
  }
  const RtlSources sources(rtl_dir);  // which refuses a folder of no use
  register_users_modules(rtl_dir, sources.replaced_modules());
  if (std::optional<OwnUnit> unit = own_unit_of(sources))
    register_own_unit(rtl_dir, std::move(*unit));
}

}  // namespace pagewave
