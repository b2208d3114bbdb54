#include "tb/cost/flow.h"

#include <fmt/format.h>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/config/own_unit.h"
#include "tb/cost/cell_library.h"
#include "tb/cost/tool_reports.h"
#include "tb/cost/used_files.h"
#include "tb/io/cache.h"
#include "tb/io/embedded.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"
#include "tb/io/subprocess.h"
#include "tb/rtl/adapter.h"
#include "tb/rtl/unit_files.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

constexpr int kDeepestHierarchy = 64;
// An array is to be flip-flops here, and this warning only says that it has become them.
constexpr const char* kHarmlessWarning = "Replacing memory .* with list of registers";

std::string_view tool_script(std::string_view name) {
  return embedded_files().at(fmt::format("tb/cost/{}", name));
}

std::string version_of(const char* program, const char* flag) {
  return find_program(program) ? answer_of({program, flag}) : "";
}

std::uint64_t count_in(const fs::path& file) {
  return read_object_count(read_file("Yosys's report", file));
}

std::uint64_t luts_in(const fs::path& folder) { return count_in(folder / "luts.txt"); }

Silicon silicon_in(const fs::path& folder) {
  const std::uint64_t cells = count_in(folder / "cells.txt");
  // Yosys does not print an area of 0.
  return {count_in(folder / "flip_flops.txt"), cells,
          cells == 0 ? 0 : read_chip_area(read_file("Yosys's report", folder / "area.txt"))};
}

// A .v file is Verilog-2001, unless it parses only as SystemVerilog.
std::string read_commands(const std::vector<std::string>& files, const fs::path& folder) {
  std::string text;
  for (const std::string& file : files) {
    const std::string plain = "read_verilog -defer " + file;
    const bool is_plain = fs::path(file).extension() == ".v" &&
                          run_program({"yosys", "-q", "-p", plain}, folder).status == 0;
    text += (is_plain ? plain : "read_verilog -sv -defer " + file) + "\n";
  }
  return text;
}

}  // namespace

Flow::Flow(const std::string& rtl_dir, const std::string& liberty)
    : sources_(rtl_dir),
      yosys_version_(version_of("yosys", "-V")),
      sta_version_(version_of("sta", "-version")) {
  const CellLibrary library = open_cell_library(liberty);
  library_name_ = library.name;
  driving_cell_ = library.buffer;
  liberty_hash_ = Hash().add(library.liberty).hex();
  if (!can_synthesize()) {
    notes_.emplace_back(
        "Only the bits of state are given. To measure the rest: apt install yosys opensta");
    return;
  }
  if (sta_version_.empty())
    notes_.emplace_back("The critical path needs OpenSTA: apt install opensta");
  const auto keep = [&](const fs::path& folder) {
    write_file("the cache", folder / "cells.lib", library.liberty);
  };
  liberty_ = cached_folder("library-" + liberty_hash_, keep) / "cells.lib";
}

std::optional<std::uint64_t> Flow::ice40_luts(const RtlDesign& design) const {
  if (!can_synthesize()) return std::nullopt;
  return luts_in(run_yosys(design, tool_script("ice40.ys"), InnerTracker::kBlackBox, luts_in));
}

Silicon Flow::on_library(const RtlDesign& design) const {
  if (!can_synthesize()) return {};
  return silicon_in(map_to_cells(design));
}

std::optional<double> Flow::critical_path(const std::vector<RtlDesign>& designs) const {
  if (!can_synthesize() || sta_version_.empty()) return std::nullopt;
  Hash hash;
  hash.add(sta_version_).add(tool_script("timing.tcl"));
  for (const RtlDesign& design : designs)
    hash.add(key_of(design, tool_script("cells.ys"), InnerTracker::kBlackBox));

  const auto time = [&](const fs::path& folder) {
    fs::create_symlink(liberty_, folder / "cells.lib");
    for (const RtlDesign& design : designs) {
      fs::create_symlink(map_to_cells(design) / "netlist.v", folder / (design.top + ".v"));
    }
    write_file("the cache", folder / "timing.tcl",
               fmt::format("set top {}\n{}", designs.back().top, tool_script("timing.tcl")));
    const auto [status, output] =
        run_program({"sta", "-no_init", "-no_splash", "-exit", "timing.tcl"}, folder);
    if (status != 0 || output.find("Error") != std::string::npos) {
      throw InputError(fmt::format("OpenSTA cannot time {}. It says:\n{}",
                                   designs.back().describe(), last_lines(output)));
    }
    read_worst_slack(output);  // so that an unreadable report is never cached
    write_file("the cache", folder / "timing.txt", output);
  };
  const fs::path report = cached_folder("timing-" + hash.hex(), time) / "timing.txt";
  // Against timing.tcl's clock of 1 ns.
  return 1 - read_worst_slack(read_file("the cache", report));
}

bool Flow::has_users_module(const RtlDesign& design) const {
  if (!can_synthesize() || sources_.user_folder().empty()) return false;
  return lists_any(
      read_file("the cache", list_modules(design, InnerTracker::kBlackBox) / "modules.txt"),
      sources_.replaced_modules());
}

Netlist Flow::netlist(const RtlDesign& design) const {
  const fs::path folder =
      run_on_whole(design, tool_script("netlist.ys"), [](const fs::path& /*folder*/) {});
  return {read_file("the cache", folder / "netlist.v", bit(30)),
          read_file("the cache", folder / "warnings.txt"), folder.filename()};
}

bool Flow::has_cached_luts(const RtlDesign& design) const {
  return !can_synthesize() || fs::exists(cache_root() / key_of(design, tool_script("ice40.ys"),
                                                               InnerTracker::kBlackBox));
}

bool Flow::has_cached_cells(const RtlDesign& design) const {
  return !can_synthesize() || fs::exists(cache_root() / key_of(design, tool_script("cells.ys"),
                                                               InnerTracker::kBlackBox));
}

fs::path Flow::run_on_whole(const RtlDesign& design, std::string_view commands,
                            const Check& check) const {
  return run_yosys(design, commands, InnerTracker::kBuilt, check);
}

std::string Flow::key_of_whole(const RtlDesign& design, std::string_view commands) const {
  return key_of(design, commands, InnerTracker::kBuilt);
}

std::string Flow::key_of(const RtlDesign& design, std::string_view commands,
                         InnerTracker tracker) const {
  Hash hash;
  hash.add(yosys_version_)
      .add(read_file("the cache", list_modules(design, tracker) / "hash.txt"))
      .add(design.describe())
      .add(commands);
  if (commands.find("cells.lib") != std::string_view::npos) hash.add(liberty_hash_);
  return "synthesis-" + hash.hex();
}

// Only Yosys can tell which modules the parameters choose. Asking takes far less than synthesis.
fs::path Flow::list_modules(const RtlDesign& design, InnerTracker tracker) const {
  const std::string black_box =
      design.top == "mmu" && tracker == InnerTracker::kBlackBox ? "tracker" : "";
  const auto ask = [&](const fs::path& folder) {
    const fs::path work = folder / "work";
    fs::create_directory(work);
    // Each step adds the modules that those so far instantiate.
    std::string list = "tee -o ../modules.txt ls " + design.top;
    for (int depth = 0; depth < kDeepestHierarchy; ++depth) list += " % %M %u";
    elaborate_and_run(design, list + "\n", tracker, work);

    std::map<std::string, std::string> files;
    for (const fs::path& file : fs::directory_iterator(work)) {
      if (file.extension() != ".ys") files[file.filename()] = read_file("the cache", file);
    }
    const std::string listing = read_file("Yosys's report", folder / "modules.txt");
    if (listing.find(design.top) == std::string::npos)
      throw InputError("Yosys does not list the modules of " + design.describe());
    write_file("the cache", folder / "hash.txt", hash_of_used_files(files, listing, black_box));
    fs::remove_all(work);
  };
  const std::string key =
      Hash().add(yosys_version_).add(sources_.hash()).add(design.describe()).add(black_box).hex();
  return cached_folder("modules-" + key, ask);
}

std::string Flow::elaborate_and_run(const RtlDesign& design, std::string_view commands,
                                    InnerTracker tracker, const fs::path& work) const {
  const AdaptedRtl rtl = adapt(sources_, design);
  std::string text = read_commands(rtl.write_to(work), work);
  text += "hierarchy -check -top " + design.top;
  for (const auto& [name, value] : rtl.design.parameters)
    text += fmt::format(" -chparam {} {}", name, value);
  text += fmt::format("\nrename -top {}\n", design.top);
  if (design.top == "mmu" && tracker == InnerTracker::kBlackBox) text += "blackbox *tracker*\n";
  write_file("the cache", work / "run.ys", text + std::string(commands));

  const ProgramResult result = run_program({"yosys", "-q", "-w", kHarmlessWarning, "run.ys"}, work);
  if (result.status != 0) {
    const std::string& theirs = sources_.user_folder();
    const bool has_unit = own_unit_in(theirs) != nullptr;
    throw InputError(fmt::format("{}{} does not synthesize. Yosys says:\n{}",
                                 theirs.empty() ? "" : "--rtl-dir " + theirs + ": ",
                                 has_unit ? "your design" : design.describe(),
                                 with_users_file_names(last_lines(result.output))));
  }
  return result.output;
}

fs::path Flow::map_to_cells(const RtlDesign& design) const {
  return run_yosys(design, tool_script("cells.ys"), InnerTracker::kBlackBox, silicon_in);
}

fs::path Flow::run_yosys(const RtlDesign& design, std::string_view commands, InnerTracker tracker,
                         const Check& check) const {
  return cached_folder(key_of(design, commands, tracker), [&](const fs::path& folder) {
    const fs::path work = folder / "work";
    fs::create_directory(work);
    write_file("the cache", work / "drive.txt",
               fmt::format("set_driving_cell {}\nset_load 0.01\n", driving_cell_));
    fs::create_symlink(liberty_, work / "cells.lib");
    write_file("the cache", folder / "warnings.txt",
               elaborate_and_run(design, commands, tracker, work));
    check(folder);
    fs::remove_all(work);
  });
}

}  // namespace pagewave
