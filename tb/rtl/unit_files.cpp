#include "tb/rtl/unit_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/io/embedded.h"
#include "tb/io/subprocess.h"
#include "tb/rtl/unit_ports.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

bool is_ours(std::string_view module) {
  return embedded_files().count(fmt::format("rtl/{}.sv", module)) != 0;
}

// By what it defines, since a course's files are seldom named after their modules.
bool is_needed_by(const VerilogWords& user, const std::string& name, std::string_view text,
                  const std::set<std::string_view>& defined) {
  const std::string included = name + '"';
  const auto includes_it = [&](std::string_view word) {
    return word.front() == '"' &&
           (word.substr(1) == included || word.find("/" + included) != std::string_view::npos);
  };
  if (std::any_of(user.begin(), user.end(), includes_it)) return true;
  const VerilogWords words = verilog_words(text);
  for (std::size_t at = 1; at < words.size(); ++at) {
    if (defined.count(words[at]) != 0) continue;
    if (words[at - 1] == "module" && instantiates(user, words[at])) return true;
    if ((words[at - 1] == "package" || words[at - 1] == "interface") && mentions(user, words[at]))
      return true;
  }
  return false;
}

// A bench may define a module again, so a file that is named after a module is asked first.
VerilogFiles take_needed(const std::string& top, VerilogFiles& theirs) {
  VerilogFiles taken;
  std::vector<std::string> unread = {top};
  taken.insert(theirs.extract(top));
  std::set<std::string_view> defined;
  const auto note_modules = [&](const std::string& name) {
    for (const std::string_view module : modules_in(verilog_words(taken.at(name))))
      defined.insert(module);
  };
  note_modules(top);
  while (!unread.empty()) {
    const VerilogWords user = verilog_words(taken.at(unread.back()));
    unread.pop_back();
    std::vector<std::string> names;
    for (const auto& file : theirs) names.push_back(file.first);
    std::stable_partition(names.begin(), names.end(), [&](const std::string& name) {
      return mentions(user, fs::path(name).stem().string());
    });
    for (const std::string& name : names) {
      if (!is_needed_by(user, name, theirs.at(name), defined)) continue;
      taken.insert(theirs.extract(name));
      note_modules(name);
      unread.push_back(name);
    }
  }
  return taken;
}

VerilogFiles with_names_of_their_own(const VerilogFiles& files) {
  std::map<std::string, std::string, std::less<>> names;
  for (const auto& file : files) {
    for (const std::string_view module : modules_in(verilog_words(file.second))) {
      if (is_ours(module)) names.emplace(module, std::string(module) + "_");
    }
  }
  const auto file_name = [](const fs::path& name) {
    return is_ours(name.stem().string()) && is_module_file(name)
               ? name.stem().string() + "_" + name.extension().string()
               : name.string();
  };
  VerilogFiles renamed;
  for (const auto& [name, text] : files) {
    // Every file lies in one folder when it is compiled.
    TextEdits includes(text);
    const VerilogWords words = verilog_words(text);
    for (std::size_t at = 1; at < words.size(); ++at) {
      if (words[at - 1] != "`include" || words[at].size() < 2) continue;
      const fs::path included = words[at].substr(1, words[at].size() - 2);
      includes.replace(words[at], fmt::format("\"{}\"", file_name(included.filename())));
    }
    renamed[file_name(name)] = with_modules_renamed(includes.result(), names);
  }
  return renamed;
}

}  // namespace

VerilogFiles take_unit_files(const std::string& folder, VerilogFiles& theirs) {
  const auto top = std::find_if(theirs.begin(), theirs.end(), [](const auto& file) {
    return is_module_file(file.first) && fs::path(file.first).stem() == kUnitModule;
  });
  if (top == theirs.end()) return {};
  const std::string name = top->first;
  try {
    const VerilogWords module = module_in(verilog_words(top->second), kUnitModule);
    if (module.empty()) throw InputError(fmt::format("it must define the module {}.", kUnitModule));
    const OwnUnit unit = read_own_unit(module);
    if (std::count(module.begin(), module.end(), "vaddr_i") == 1)
      throw InputError("nothing uses vaddr_i. Put a signal between each pair of brackets.");
    VerilogFiles files = with_names_of_their_own(take_needed(name, theirs));
    files["pagewave_unit_socket.sv"] = socket_round(unit);
    files["mmu.sv"] = mmu_round(unit);
    return files;
  } catch (const InputError& error) {
    throw InputError(fmt::format("--rtl-dir {}: {}: {} See docs/own-ports.md.", folder, kUnitModule,
                                 error.what()));
  }
}

std::string with_users_file_names(std::string_view message) {
  std::string text(message);
  for (const auto& file : embedded_files()) {
    const std::string renamed = fs::path(file.first).stem().string() + "_.";
    for (std::size_t at = 0; (at = text.find(renamed, at)) != std::string::npos;)
      text.erase(at + renamed.size() - 2, 1);
  }
  return text;
}

bool has_other_ports(std::string_view module, std::string_view text) {
  // No course names a module so, and Verilator explains a broken file better.
  if (!is_ours(module) || module.rfind("pagewave_", 0) == 0 ||
      text.find("endmodule") == std::string_view::npos)
    return false;
  const VerilogWords ours = module_in(verilog_words(own_module(module)), module);
  const VerilogWords words = verilog_words(text);
  const VerilogWords own = module_in(words, module);
  const std::vector<VerilogPort> ports = ports_of(own.empty() ? words : own);
  const auto shared = std::count_if(ports.begin(), ports.end(), [&](const VerilogPort& port) {
    return has_port(ours, port.name);
  });
  return 2 * static_cast<std::size_t>(shared) < ports.size();
}

std::string offer_of_wrapper(const std::string& folder) {
  return fmt::format(
      "A TLB or MMU with ports of its own needs a wrapper of some 20 lines. To have its skeleton "
      "written, run one of these:\n"
      "  {0} --refill software    # something outside writes its entries\n"
      "  {0} --refill hardware    # it reads the page tables itself",
      shell_words({"pagewave", "wrap", folder}));
}

}  // namespace pagewave
