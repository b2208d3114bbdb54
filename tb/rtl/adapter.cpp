// A user's module may lack a parameter or port of kAdditions. Our own copies of the sources then
// leave out what it lacks, tie off what it does not connect, and define the PAGEWAVE_ macros that a
// released module looks for. The tracker's store stays in flip-flops if any module on the way to it
// lacks Sram, or if a search lacks next_frame_o.
#include "tb/rtl/adapter.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/embedded.h"
#include "tb/rtl/fixed_defaults.h"
#include "tb/rtl/verilog_text.h"
#include "tb/rtl/vhdl.h"

namespace pagewave {
namespace {

// What is done if the machine uses a feature, and the user's module lacks its parameter or port.
enum class Lack : std::uint8_t {
  kRefuse,
  kUseMacro,  // a released module did it under the feature's macro; refuse any other
  kPassBy,    // the module only hands it to the tracker, which gets it as its default
  kSubtract,  // the macro has a number of frames, which is taken off those that the tracker gets
  kUseFlops   // the tracker works the same without its SRAM
};

// A parameter or port that these modules have not always had. Without its feature, it is left out.
struct Addition {
  std::string_view name;
  std::string_view feature;
  std::string_view modules;
  Lack lack = Lack::kRefuse;

  bool is_port() const { return std::islower(name.front()) != 0; }
};

constexpr std::array kAdditions = {
    Addition{"Sram", "PAGEWAVE_SRAM",
             "tracker scored_tracker scheme_socket lru_stamps reference_counters aging_sram "
             "cached_stamps access_log",
             Lack::kUseFlops},
    Addition{"next_frame_o", "PAGEWAVE_SRAM", "search_serial", Lack::kUseFlops},
    Addition{"IndexStarts", "PAGEWAVE_GEOMETRY", "mmu tlb tlb_entry walker"},
    Addition{"PteBytes", "PAGEWAVE_GEOMETRY", "mmu walker"},
    Addition{"OwnBits", "PAGEWAVE_GEOMETRY", "page_number"},
    Addition{"Latency", "PAGEWAVE_TLB_LATENCY", "mmu tlb"},
    Addition{"Absent", "PAGEWAVE_NO_TLB", "mmu tlb"},
    Addition{"ItlbSets", "PAGEWAVE_ITLB", "mmu"},
    Addition{"ItlbWays", "PAGEWAVE_ITLB", "mmu"},
    Addition{"L2Sets", "PAGEWAVE_L2_TLB", "mmu"},
    Addition{"L2Ways", "PAGEWAVE_L2_TLB", "mmu"},
    Addition{"L2Latency", "PAGEWAVE_L2_TLB", "mmu"},
    Addition{"WalkCache", "PAGEWAVE_WALK_CACHE", "mmu"},
    Addition{"TagsInSram", "PAGEWAVE_TLB_SRAM", "mmu split_tlb tlb"},
    Addition{"TagsInSram", "PAGEWAVE_L2_TLB_SRAM", "l2_tlb"},
    Addition{"TagsInSram", "PAGEWAVE_ANY_TLB_SRAM", "tlb_array"},
    Addition{"L2TagsInSram", "PAGEWAVE_L2_TLB_SRAM", "mmu"},
    Addition{"UserOnly", "PAGEWAVE_USER_ONLY", "mmu"},
    Addition{"NoWalker", "PAGEWAVE_NO_WALKER", "mmu"},
    Addition{"fence_valid_i", "", "walker"},
    Addition{"OnDemand", "", "tlb_array"},
    Addition{"Socket", "PAGEWAVE_SCHEME", "tracker", Lack::kUseMacro},
    Addition{"CanPause", "PAGEWAVE_PAUSE", "tracker", Lack::kUseMacro},
    Addition{"touch_store_i", "PAGEWAVE_SCHEME", "tracker"},
    Addition{"Sram", "PAGEWAVE_SRAM", "mmu", Lack::kPassBy},
    Addition{"Socket", "PAGEWAVE_SCHEME", "mmu", Lack::kPassBy},
    Addition{"CanPause", "PAGEWAVE_PAUSE", "mmu", Lack::kPassBy},
    Addition{"FirstFrame", "PAGEWAVE_RAM_BASE", "mmu", Lack::kSubtract},
    Addition{"busy_o", "PAGEWAVE_SCHEME_BUSY", "scheme_socket"},
    Addition{"evict_i", "PAGEWAVE_SCHEME_PAGES", "scheme_socket"},
    Addition{"page_i", "PAGEWAVE_SCHEME_PAGES", "scheme_socket"},
    Addition{"flush_i", "PAGEWAVE_SCHEME_WRITES", "scheme_socket"},
    Addition{"write_o", "PAGEWAVE_SCHEME_WRITES", "scheme_socket"},
    Addition{"write_word_o", "PAGEWAVE_SCHEME_WRITES", "scheme_socket"},
    Addition{"write_data_o", "PAGEWAVE_SCHEME_WRITES", "scheme_socket"},
    Addition{"counter_o", "PAGEWAVE_SCHEME_WRITES", "scheme_socket"}};

// Takes the item of that name, and one comma, out of the list. Returns its signal.
std::string_view leave_out(std::string_view name, const std::vector<Connection>& list,
                           TextEdits& edits) {
  for (std::size_t at = 0; at < list.size(); ++at) {
    if (list[at].name != name) continue;
    edits.replace(list[at].whole, "");
    if (list.size() > 1) edits.replace(list[at + 1 < list.size() ? at : at - 1].ending, "");
    return list[at].signal;
  }
  return {};
}

class Adapter {
 public:
  Adapter(const RtlSources& sources, const RtlDesign& design)
      : folder_(sources.user_folder()), rtl_{design, sources.files(), {}, {}} {
    if (folder_.empty()) return;
    const std::vector<std::string>& replaced = sources.replaced_modules();
    for (const auto& file : rtl_.files) {
      if (embedded_files().count("rtl/" + file.first) == 0 ||
          std::count(replaced.begin(), replaced.end(), stem_of(file.first)) != 0)
        rtl_.users_files.insert(file.first);
    }
    for (const std::string& file : rtl_.users_files)
      rtl_.files.at(file) = without_fixed_defaults(rtl_.files.at(file), stem_of(file));
  }

  AdaptedRtl run() && {
    if (uses("PAGEWAVE_SCHEME")) plug_scheme();
    if (rtl_.users_files.empty()) return std::move(rtl_);
    used_ = rtl_.used_files();
    for (const Addition& addition : kAdditions) {
      if (addition.lack == Lack::kUseFlops) give_up_sram_if_lacked(addition);
    }
    for (const Addition& addition : kAdditions) {
      for (const std::string_view module : split(addition.modules, ' ')) {
        if (rtl_.users_files.count(file_of(module)) != 0) fit_callers(addition, module);
        if (addition.is_port() && addition.name.back() == 'i') tie_off_input(addition, module);
      }
    }
    define_macros();
    return std::move(rtl_);
  }

 private:
  bool uses(std::string_view feature) const {
    return rtl_.design.defines.count(std::string(feature)) != 0;
  }

  std::string file_of(std::string_view module) const {
    return fmt::format("{}{}", module,
                       rtl_.files.count(fmt::format("{}.v", module)) != 0 ? ".v" : ".sv");
  }

  VerilogWords words_of(std::string_view module) const {
    const auto file = rtl_.files.find(file_of(module));
    if (file == rtl_.files.end()) return {};
    return module_in(verilog_words(file->second, rtl_.design.defines), module);
  }

  // A macro or an `include among the ports may stand for more of them.
  bool declares_port(std::string_view module, std::string_view port) const {
    const VerilogWords header = header_of(words_of(module));
    const auto is_macro = [](std::string_view word) { return word.front() == '`'; };
    if (std::none_of(header.begin(), header.end(), is_macro)) return mentions(header, port);
    return std::any_of(rtl_.files.begin(), rtl_.files.end(), [&](const auto& file) {
      return (file.first == file_of(module) || !is_module_file(file.first)) &&
             mentions(verilog_words(file.second, rtl_.design.defines), port);
    });
  }

  bool has(std::string_view module, const Addition& addition) const {
    return addition.is_port() ? declares_port(module, addition.name)
                              : default_of(words_of(module), addition.name).has_value();
  }

  // If not, the user may mean something else by the name.
  bool has_our_default(std::string_view module, std::string_view parameter) const {
    return default_of(words_of(module), parameter) ==
           default_of(module_in(verilog_words(own_module(module)), module), parameter);
  }

  [[noreturn]] void refuse(std::string_view file, std::string_view lacks,
                           std::string_view other_mend = "") const {
    throw InputError(fmt::format(
        "--rtl-dir {}: {} lacks {}, which this machine needs. Add it as rtl/{}.sv has it, or take "
        "the file out of the folder{}.",
        folder_, file, lacks, stem_of(std::string(file)), other_mend));
  }

  void plug_scheme() {
    std::string scheme = rtl_.design.defines.at("PAGEWAVE_SCHEME");
    const std::string module = scheme_of(rtl_.design);
    if (rtl_.files.count(file_of(module)) == 0) {
      throw InputError(fmt::format(
          "this policy's RTL is {}.sv. Name the folder that holds it with --rtl-dir.", module));
    }
    std::string& socket = rtl_.files.at(file_of("scheme_socket"));
    if (socket.find("`PAGEWAVE_SCHEME") != std::string::npos) return;
    const std::size_t instance = socket.find(" u_scheme ");
    if (instance == std::string::npos) refuse(file_of("scheme_socket"), "the instance u_scheme");

    if (uses("PAGEWAVE_SRAM")) scheme.insert(scheme.size() - 1, ", .Sram(Sram)");
    const std::vector<std::string_view> lacked = outputs_lacked_by(module);
    socket.erase(socket.rfind('\n', instance) + 1);
    socket += fmt::format("  {} u_scheme (.*);\n", scheme);
    if (!lacked.empty()) socket += fmt::format("  assign {{{}}} = '0;\n", join(lacked, ", "));
    socket += "\nendmodule\n";
  }

  std::vector<std::string_view> outputs_lacked_by(const std::string& scheme) const {
    std::vector<std::string_view> lacked;
    for (const std::string_view port : {"done_o", "victim_o", "tie_o", "value_o", "values_o"}) {
      if (!declares_port(scheme, port)) lacked.push_back(port);
    }
    for (const Addition& port : kAdditions) {
      if (port.modules != "scheme_socket") continue;
      if (!declares_port(scheme, port.name)) {
        if (port.name.back() == 'o') lacked.push_back(port.name);
      } else if (!uses(port.feature)) {
        throw InputError(fmt::format(
            "--rtl-dir {}: {} has the port {}, which only the twin of a C++ model that declares it "
            "can use. See docs/own-schemes.md, or drop the port.",
            folder_, file_of(scheme), port.name));
      }
    }
    return lacked;
  }

  void give_up_sram_if_lacked(const Addition& addition) {
    for (const std::string_view module : split(addition.modules, ' ')) {
      if (used_.count(file_of(module)) == 0 || has(module, addition)) continue;
      rtl_.design = in_flip_flops(rtl_.design);
    }
  }

  // The module is the user's, and the project's modules may pass it more than it has.
  void fit_callers(const Addition& addition, std::string_view module) {
    const std::string file = file_of(module);
    const bool is_there = has(module, addition);
    const bool is_needed = uses(addition.feature);
    if (is_there && (is_needed || addition.is_port() || has_our_default(module, addition.name)))
      return;
    if (is_needed && used_.count(file) != 0) {
      const bool has_macro = rtl_.files.at(file).find(addition.feature) != std::string::npos;
      if (addition.lack == Lack::kPassBy) {
        give_to_tracker(addition);
      } else if (addition.lack == Lack::kSubtract) {
        subtract_from_frames(addition, file);
      } else if (addition.lack != Lack::kUseMacro || !has_macro) {
        refuse(file,
               fmt::format("the {} {}", addition.is_port() ? "port" : "parameter", addition.name));
      }
    }
    if (addition.is_port()) rtl_.missing_ports.insert(addition.name);
    if (module == rtl_.design.top) rtl_.design.parameters.erase(std::string(addition.name));

    for (auto& [name, text] : rtl_.files) {
      if (rtl_.users_files.count(name) != 0 || text.find(module) == std::string::npos) continue;
      TextEdits edits(text);
      for (const VerilogInstance& instance : instances_of(verilog_words(text), module)) {
        const std::string_view signal = leave_out(
            addition.name, addition.is_port() ? instance.ports : instance.parameters, edits);
        if (addition.is_port() && addition.name.back() == 'o' && !signal.empty())
          edits.replace(instance.ending, fmt::format("; assign {} = '0;", signal));
      }
      text = edits.result();
    }
  }

  void give_to_tracker(const Addition& addition) {
    const std::string name(addition.name);
    std::string& tracker = rtl_.files.at(file_of("tracker"));
    tracker = with_fixed_defaults(tracker, "tracker", {{name, rtl_.design.parameters.at(name)}});
  }

  void subtract_from_frames(const Addition& addition, const std::string& file) {
    std::string& text = rtl_.files.at(file);
    TextEdits edits(text);
    for (const VerilogInstance& tracker :
         instances_of(verilog_words(text, rtl_.design.defines), "tracker")) {
      for (const Connection& port : tracker.ports) {
        if (port.name != "touch_frame_i" || port.signal.empty()) continue;
        edits.replace(port.signal,
                      fmt::format("({}) - {}", port.signal,
                                  rtl_.design.defines.at(std::string(addition.feature))));
      }
    }
    if (edits.result() == text)
      refuse(file, "the parameter FirstFrame", ", or export with --ram-base 0");
    text = edits.result();
  }

  // A module of the user's may instantiate one whose input it has never heard of.
  void tie_off_input(const Addition& port, std::string_view module) {
    if (!has(module, port)) return;
    const VerilogWords declared = words_of(module);
    for (const std::string& file : rtl_.users_files) {
      std::string& text = rtl_.files.at(file);
      const VerilogWords words = verilog_words(text, rtl_.design.defines);
      TextEdits edits(text);
      for (const VerilogInstance& instance : instances_of(words, module)) {
        const auto joins = [&](const Connection& each) {
          return each.name == port.name || (each.name == "*" && mentions(words, port.name));
        };
        const bool by_position = instance.ports.front().name.empty();
        if (by_position ? instance.ports.size() >= count_ports(declared)
                        : std::any_of(instance.ports.begin(), instance.ports.end(), joins))
          continue;
        if (uses(port.feature) && used_.count(file) != 0)
          refuse(file, fmt::format("a signal for the {}'s {}", module, port.name));
        rtl_.missing_ports.insert(port.name);
        edits.replace(instance.ports.back().ending,
                      by_position ? ", 0)" : fmt::format(", .{}(0))", port.name));
      }
      if (std::string edited = edits.result(); edited != text) text = std::move(edited);
    }
  }

  static std::size_t count_ports(const VerilogWords& module) {
    return static_cast<std::size_t>(std::count(module.begin(), module.end(), "input") +
                                    std::count(module.begin(), module.end(), "output"));
  }

  // Released modules chose their parts by these macros, and a user's copies still do.
  void define_macros() {
    const auto has_macros = [&](const std::string& file) {
      return used_.count(file) != 0 && rtl_.files.at(file).find("PAGEWAVE_") != std::string::npos;
    };
    if (std::none_of(rtl_.users_files.begin(), rtl_.users_files.end(), has_macros)) return;
    std::string& macros = rtl_.files[kDefinesFile];
    for (const auto& [name, text] : rtl_.design.defines)
      macros += fmt::format("`define {} {}\n", name, text);
  }

  std::string folder_;
  AdaptedRtl rtl_;
  std::set<std::string> used_;
};

}  // namespace

AdaptedRtl adapt(const RtlSources& sources, const RtlDesign& design) {
  AdaptedRtl rtl = Adapter(sources, design).run();
  set_generics_of_vhdl(sources.user_folder(), rtl);
  return rtl;
}

bool is_optional_port(std::string_view module, std::string_view port) {
  return std::any_of(kAdditions.begin(), kAdditions.end(), [&](const Addition& addition) {
    return addition.name == port && addition.modules == module;
  });
}

}  // namespace pagewave
