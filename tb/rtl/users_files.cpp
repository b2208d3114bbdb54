#include "tb/rtl/users_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "sw/text/text.h"
#include "tb/io/embedded.h"
#include "tb/rtl/unit_files.h"

namespace pagewave {
namespace {

bool is_projects_file(const RtlSources& sources, const std::filesystem::path& name) {
  const std::vector<std::string>& replaced = sources.replaced_modules();
  if (name == "pagewave_checks.sv" || name == "pagewave_unit_socket.sv") return true;
  return embedded_files().count("rtl/" + name.string()) != 0 &&
         std::find(replaced.begin(), replaced.end(), name.stem()) == replaced.end();
}

// Unlike split(), this keeps each line's indentation.
std::vector<std::string_view> indented_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
  }
  return lines;
}

}  // namespace

// Verilator traces nothing below an instance whose own line is off, so those lines stay on. The
// name of each instance in rtl/ starts with u_.
std::string tracing_rules(const RtlSources& sources) {
  std::string rules = "`verilator_config\ntracing_off -file \"pagewave_checks.sv\"\n";
  for (const auto& [name, text] : sources.files()) {
    if (!is_projects_file(sources, name)) continue;
    const std::vector<std::string_view> lines = indented_lines(text);
    for (std::size_t first = 0, line = 0; line <= lines.size(); ++line) {
      if (line < lines.size() && lines[line].find(" u_") == std::string_view::npos) continue;
      if (first < line)
        rules += fmt::format("tracing_off -file \"{}\" -lines {}-{}\n", name, first + 1, line);
      first = line + 1;
    }
  }
  return rules;
}

bool depends_only_on_signals(const RtlSources& sources) {
  static const std::set<std::string_view> harmless = {
      "$bits",    "$clog2",    "$countones", "$error",  "$fatal", "$onehot",
      "$onehot0", "$readmemb", "$readmemh",  "$signed", "$size",  "$unsigned"};
  for (const auto& [name, text] : sources.files()) {
    if (is_projects_file(sources, name)) continue;
    for (const std::string_view word : verilog_words(text)) {
      if (word.front() == '$' && harmless.count(word) == 0) return false;
    }
  }
  return true;
}

// A warning starts "%Warning-WIDTH: tlb.sv:22:49: ...", and then quotes the line after a bar.
void show_users_warnings(const RtlSources& sources, std::string_view verilator_output) {
  static std::set<std::string> shown;
  bool is_showing = false;
  for (const std::string_view line : indented_lines(verilator_output)) {
    const std::vector<std::string_view> parts = split(line, ':');
    if (line.rfind('%', 0) == 0) {
      is_showing = line.rfind("%Warning", 0) == 0 && parts.size() > 4 &&
                   !is_projects_file(sources, parts[1]) &&
                   parts[1].find(".vlt") == std::string::npos &&
                   shown
                       .insert(fmt::format("{} {} {} {}", sources.user_folder(), parts[0], parts[1],
                                           parts[2]))
                       .second;
      if (!is_showing) continue;
      const std::filesystem::path folder = sources.user_folder();
      fmt::print(stderr, "{}: {}\n", parts[0],
                 (folder / with_users_file_names(line.substr(parts[0].size() + 2))).string());
    } else if (is_showing && line.find(" | ") != std::string_view::npos) {
      fmt::print(stderr, "{}\n", line);
    }
  }
}

}  // namespace pagewave
