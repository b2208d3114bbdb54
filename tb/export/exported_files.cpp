#include "tb/export/exported_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "tb/export/machine_header.h"
#include "tb/io/embedded.h"
#include "tb/rtl/fixed_defaults.h"
#include "tb/rtl/verilog_text.h"

namespace pagewave {
namespace {

std::string_view template_of(std::string_view name) {
  return embedded_files().at(fmt::format("tb/export/files/{}", name));
}

std::string replaced(std::string_view text, std::string_view part, std::string_view with) {
  return std::string(text).replace(text.find(part), part.size(), with);
}

// Words of SystemVerilog's. Those of the second list may be names in Verilog.
const VerilogWords kNewerWords = {"logic",   "always_ff", "always_comb", "always_latch",
                                  "typedef", "'0",        "'1",          "pagewave_pkg"};
const VerilogWords kNewerIfLeading = {"int",    "bit",    "byte",     "longint", "shortint", "enum",
                                      "struct", "unique", "priority", "return",  "import"};

// Other tools go by the ending, where pagewave also takes SystemVerilog in a .v file.
std::string name_for_tools(const std::string& name, std::string_view text) {
  if (std::filesystem::path(name).extension() != ".v") return name;
  const VerilogWords words = verilog_words(text);
  for (std::size_t at = 0; at + 1 < words.size(); ++at) {
    // As a name, such a word is followed by a mark.
    const bool leads = std::isalpha(words[at + 1].front()) != 0 && words[at + 1] != "or";
    if (mentions(kNewerWords, words[at]) || (leads && mentions(kNewerIfLeading, words[at])))
      return name.substr(0, name.size() - 1) + "sv";
  }
  return name;
}

// A tool may first build each module with its defaults, which must choose no module that is left
// out. So those that choose get the machine's values too.
std::map<std::string, std::string> defaults_for(const std::string& module,
                                                const RtlDesign& design) {
  if (module == design.top || module == "mmu" || module == "tracker" || module == "scored_tracker")
    return design.parameters;
  const auto renamed = [&](std::initializer_list<std::pair<const char*, const char*>> names) {
    std::map<std::string, std::string> values;
    for (const auto& [inside, outside] : names) {
      if (design.parameters.count(outside) != 0) values[inside] = design.parameters.at(outside);
    }
    return values;
  };
  if (module == "aging_sram") return renamed({{"Search", "Search"}});
  if (module == "l2_tlb") return renamed({{"Sets", "L2Sets"}, {"TagsInSram", "L2TagsInSram"}});
  return renamed({{"TagsInSram", "TagsInSram"}});
}

void add_design(const AdaptedRtl& rtl, FolderFiles& files) {
  const std::set<std::string> used = rtl.used_files();
  for (const std::string& name : used) {
    const std::string module = std::filesystem::path(name).stem();
    const std::string& text = rtl.files.at(name);
    // A user's own default may be one that no caller overrides.
    const bool stays = rtl.users_files.count(name) != 0 && module != rtl.design.top &&
                       !has_our_defaults(text, module);
    files["rtl/" + name_for_tools(name, text)] =
        stays ? text : with_fixed_defaults(text, module, defaults_for(module, rtl.design));
  }
  for (const std::string& name : rtl.compile_order()) {
    if (used.count(name) != 0)
      files["files.f"] += fmt::format("rtl/{}\n", name_for_tools(name, rtl.files.at(name)));
  }
}

void add_bench(const Export& what, FolderFiles& files) {
  const VectorWriter& vectors = what.vectors;
  const CoreMmuConfig& core = vectors.config();
  const std::map<std::string, std::string> widths = {
      {"Xlen", std::to_string(core.word_bits())}, {"PaddrBits", std::to_string(core.paddr_bits)}};
  for (const char* bus : {"pagewave_wishbone", "pagewave_axi_lite"}) {
    const std::string name = fmt::format("{}.sv", bus);
    if (what.rtl.files.count(name) != 0)
      files["buses/" + name] = with_defaults(what.rtl.files.at(name), bus, widths);
  }
  std::map<std::string, std::string> values = widths;
  values.insert(
      {{"Words", std::to_string(vectors.memory().size())},
       {"Broken", fmt::format("64'h{:x}", raw(vectors.broken().value_or(PhysicalAddress{})))},
       {"Operations", std::to_string(vectors.operations())},
       {"Exact", what.knows_timing ? "1" : "0"}});
  files["bench/bench.sv"] = with_defaults(template_of("bench.sv"), "bench", values);
  files["bench/vectors.txt"] = vectors.text();
  std::string& addresses = files["bench/addresses.hex"];
  for (const auto& word : vectors.memory()) addresses += fmt::format("{:x}\n", raw(word.first));
}

std::string readme(const Export& what) {
  const CoreMmuConfig& core = what.vectors.config();
  std::string command = what.command;
  std::replace(command.begin(), command.end(), '\n', ' ');
  return fmt::format(
      fmt::runtime(template_of("README.md")), fmt::arg("command", command),
      fmt::arg("mode", core.mmu.geometry.name()), fmt::arg("satp_mode", core.satp_mode()),
      fmt::arg("xlen", core.word_bits()), fmt::arg("paddr_bits", core.paddr_bits),
      fmt::arg("frames", core.mmu.frames), fmt::arg("page_bytes", core.mmu.geometry.page_bytes()),
      fmt::arg("ram_base", raw(core.ram_base)), fmt::arg("register_base", raw(core.register_base)),
      fmt::arg("tracker", tracker_info(core.mmu.tracker.kind).summary),
      fmt::arg("whose", core.user_only ? "in user mode" : "at any privilege"),
      fmt::arg("timing", what.knows_timing
                             ? "are checked too"
                             : "are not checked, since your own modules may take their own time"));
}

}  // namespace

FolderFiles driver_files(const CoreMmuConfig& core) {
  return {{"pagewave_mmu.h", std::string(embedded_files().at("hw/arch/pagewave_mmu.h"))},
          {"pagewave_driver.h",
           replaced(embedded_files().at("sw/driver/pagewave_driver.h"), "hw/arch/", "")},
          {"pagewave_machine.h", machine_header(core)}};
}

FolderFiles exported_files(const Export& what) {
  FolderFiles files;
  add_design(what.rtl, files);
  add_bench(what, files);
  for (const auto& [name, text] : driver_files(what.vectors.config())) files["sw/" + name] = text;
  files["Makefile"] = template_of("Makefile");
  files["README.md"] = readme(what);
  return files;
}

}  // namespace pagewave
