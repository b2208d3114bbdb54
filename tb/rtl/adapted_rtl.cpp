#include "tb/rtl/adapted_rtl.h"

#include <fmt/format.h>

#include <algorithm>

#include "tb/io/embedded.h"
#include "tb/io/files.h"
#include "tb/rtl/verilog_text.h"

namespace pagewave {

std::string stem_of(const std::string& file) { return file.substr(0, file.rfind('.')); }

std::string scheme_of(const RtlDesign& design) {
  const auto scheme = design.defines.find("PAGEWAVE_SCHEME");
  return scheme == design.defines.end() ? "" : scheme->second.substr(0, scheme->second.find(' '));
}

std::set<std::string> AdaptedRtl::used_files() const {
  std::set<std::string> used;
  std::vector<std::string> unread;
  const auto use = [&](const std::string& file) {
    if (used.insert(file).second) unread.push_back(file);
  };
  for (const auto& file : files) {
    const std::string module = stem_of(file.first);
    if (module == design.top || module == scheme_of(design) || file.first == kDefinesFile)
      use(file.first);
  }
  while (!unread.empty()) {
    const std::string file = std::move(unread.back());
    unread.pop_back();
    if (file == kDefinesFile) continue;
    const std::string& text = files.at(file);
    const VerilogWords words = verilog_words(text, design.defines);
    const bool is_users = users_files.count(file) != 0;
    for (const auto& other : files) {
      const std::string module = stem_of(other.first);
      // A helper comes along if its name is anywhere in the text, as in RtlSources.
      const bool is_helper = embedded_files().count(fmt::format("rtl/{}.sv", module)) == 0;
      // Only of our own modules is it known which `generate` branches are taken.
      if (is_helper ? is_users && text.find(module) != std::string::npos
                    : mentions(words, module) && (is_users || design.unused.count(module) == 0))
        use(other.first);
    }
  }
  return used;
}

std::vector<std::string> AdaptedRtl::compile_order() const {
  const auto rank = [](const std::string& name) {
    if (name == kDefinesFile) return 0;
    if (stem_of(name) == "pagewave_pkg") return 1;
    return name.find("_pkg.") != std::string::npos ? 2 : 3;
  };
  std::vector<std::string> names;
  for (const auto& file : files) {
    const auto includes_it = [&](const std::string& other) {
      return mentions(verilog_words(files.at(other)), '"' + file.first + '"');
    };
    // Its modules would be defined twice.
    const bool is_included = users_files.count(file.first) != 0 &&
                             !modules_in(verilog_words(file.second)).empty() &&
                             std::any_of(users_files.begin(), users_files.end(), includes_it);
    if (is_module_file(file.first) && !is_included) names.push_back(file.first);
  }
  std::stable_sort(names.begin(), names.end(),
                   [&](const auto& left, const auto& right) { return rank(left) < rank(right); });
  return names;
}

std::vector<std::string> AdaptedRtl::write_to(const std::filesystem::path& folder) const {
  for (const auto& [name, text] : files) write_file("the cache", folder / name, text);
  return compile_order();
}

std::vector<std::string> users_files_in_use(const RtlSources& sources, const AdaptedRtl& rtl) {
  const std::set<std::string> used = rtl.used_files();
  std::vector<std::string> in_use;
  std::vector<std::string> unused = sources.files_left_behind();
  for (const std::string& file : rtl.users_files)
    (used.count(file) != 0 ? in_use : unused).push_back(file);
  for (const std::string& file : unused)
    fmt::print(stderr, "note: this machine does not use your {}.\n", file);
  return in_use;
}

}  // namespace pagewave
