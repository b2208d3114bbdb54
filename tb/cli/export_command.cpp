#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "hw/memory/given_tables.h"
#include "sw/text/text.h"
#include "tb/bench/simulation.h"
#include "tb/cli/command.h"
#include "tb/config/exercise_options.h"
#include "tb/config/own_unit.h"
#include "tb/config/quantities.h"
#include "tb/export/closing_vectors.h"
#include "tb/export/exported_files.h"
#include "tb/export/mirrored_engine.h"
#include "tb/export/plain_vectors.h"
#include "tb/io/subprocess.h"
#include "tb/output/summary.h"
#include "tb/rtl/core_design.h"

namespace pagewave {
namespace {

PhysicalAddress read_address(const Arguments& arguments, std::string_view option) {
  const std::optional<std::uint64_t> address = parse_number(trim(arguments.value(option)));
  if (!address)
    refuse_value(option, arguments.value(option), "give an address, such as 0x80000000.");
  return PhysicalAddress{*address};
}

CoreMmuConfig read_core(const Arguments& arguments, const RunConfig& config) {
  CoreMmuConfig core{hardware_for(config).mmu};
  if (arguments.has("paddr-bits")) {
    const std::uint64_t bits = read_count("paddr-bits", arguments.value("paddr-bits"),
                                          {kTableBits + 1, core.word_bits() == 32 ? 34U : 56U});
    core = {core.mmu, static_cast<unsigned>(bits)};
  }
  if (arguments.has("ram-base")) core.ram_base = read_address(arguments, "ram-base");
  if (arguments.has("register-base")) core.register_base = read_address(arguments, "register-base");
  core.user_only = arguments.flag("user-only");
  if (const std::string misfit = core_misfit(core); !misfit.empty())
    throw InputError(misfit + " For vectors alone, add --plain.");
  return core;
}

void refuse_start_without_vectors(const RunConfig& config, bool is_plain) {
  if (!is_plain || !config.given_memory || !config.given_memory->layout) {
    throw InputError(
        "[start]: the exported bench begins with an empty machine. Drop it; or, for vectors in "
        "your course's layout, give it pte and add --plain.");
  }
  const Start& start = config.os.start;
  if (start.tlb || start.names_processes || !start.free.empty())
    throw InputError(
        "[start]: the vectors have one process, no faults to mend, and an empty TLB. Drop tlb, "
        "free and process.");
}

// The trace itself runs on the fast engine, and --engine is that of the MMU for a real core.
RunConfig config_for_export(const Arguments& arguments) {
  refuse_lists(arguments);
  if (own_unit_in(arguments.value("rtl-dir")) != nullptr) {
    refuse_value("rtl-dir", arguments.value("rtl-dir"),
                 "a translation_unit is not an MMU for a real core. For vectors to try it with, "
                 "give --plain in place of --rtl-dir.");
  }
  RunConfig config = make_config(arguments.settings);
  require_use_of_rtl_dir(config);
  if (config.physical) throw InputError("--physical leaves no MMU to export. Drop it.");
  if (config.has_start()) refuse_start_without_vectors(config, arguments.flag("plain"));
  require_known_frames(config);
  if (config.needs().future) {
    throw InputError(
        fmt::format("--policy {} knows the future, and cannot be built. Choose another.",
                    config.os.policy.keys.text()));
  }
  // The model must say what is right, or a wrong module of the user's would pass its own bench.
  if (arguments.has("engine") && config.engine == EngineKind::kRtl && !config.lockstep) {
    throw InputError(
        "--engine rtl: the bench's answers must come from the model. Use --lockstep to run the RTL "
        "beside it.");
  }
  if (config.caches.has_caches())
    fmt::print(stderr, "note: pagewave has no Verilog for caches, so they are not exported.\n");
  for (const OptionText& option : table_options()) {
    const bool is_timing = option.group.rfind("Latencies", 0) == 0 || option.group == "Caches";
    if (is_timing && std::count(arguments.order.begin(), arguments.order.end(), option.name) != 0)
      fmt::print(stderr, "note: the design and the bench's memory are the same for any --{}.\n",
                 option.name);
  }
  return config;
}

void print_exported(const std::string& folder, const RunConfig& config, const RunResult& result,
                    const Export& what) {
  const CoreMmuConfig& core = what.vectors.config();
  const std::string make = shell_words({"make", "-C", folder});
  fmt::print(
      "design   pagewave_mmu, in {} files: {} with {} frames from {:#x}, and its registers at "
      "{:#x}\n",
      what.rtl.used_files().size(), core.mmu.geometry.name(), with_commas(core.mmu.frames),
      raw(core.ram_base), raw(core.register_base));
  fmt::print("bench    references {}, page faults {}, then random use; {} cycles in all\n",
             with_commas(result.references.references), with_commas(result.paging.page_faults),
             with_commas(what.vectors.cycles()));
  if (config.lockstep) fmt::print("rtl      {}", lockstep_verdict(config));
  fmt::print("Run it with: {} test\n", make);
  if (what.vectors.cycles() > 1'000'000)
    fmt::print("That will take Icarus minutes. Try {} verilator, or export with --limit 10000.\n",
               make);
}

std::vector<Program> programs_of(const Arguments& arguments) {
  std::vector<Program> programs;
  for (const TraceInput& input : trace_inputs(arguments)) programs.push_back({input});
  return programs;
}

std::pair<RunResult, PlainVectors::Written> run_for_vectors(Simulation& simulation,
                                                            const RunConfig& config,
                                                            const Arguments& arguments) {
  PlainVectors plain(config);
  simulation.bench().add_observer(plain);
  const RunResult result = simulation.run();
  for (const TraceNotes& notes : result.traces) {
    for (const std::string& remark : notes.remarks)
      fmt::print(stderr, "{}: {}\n", notes.name, remark);
  }
  if (result.processes.front().ending != Ending::kFinished)
    fmt::print(stderr,
               "note: the OS killed the process, so the bench and the vectors end there.\n");
  std::string command = arguments.command_line;
  std::replace(command.begin(), command.end(), '\n', ' ');
  return {result, plain.write(command)};
}

void print_plain(const std::filesystem::path& folder, const PlainVectors::Written& plain) {
  fmt::print("vectors  in {}: accesses {}{}, TLB hits {}, faults {}\n", folder.string(),
             with_commas(plain.accesses), plain.left_out_processes ? " (the first process's)" : "",
             with_commas(plain.hits), with_commas(plain.faults));
}

void refuse_what_vectors_lack(const Arguments& arguments) {
  const std::vector<OptionText> taken =
      input_options() + table_options({"Machine", "Translation", kTraceGroup, "frames", "seed",
                                       "read-only", "no-execute"});
  for (const std::string& option : arguments.order) {
    const auto is_it = [&](const OptionText& text) { return text.name == option; };
    if (option != "plain" && arguments.has(option) &&
        std::none_of(taken.begin(), taken.end(), is_it))
      throw InputError(fmt::format(
          "--plain: the vectors have no design, OS or time for --{} to act on. Drop it.", option));
  }
}

void export_plain(const Arguments& arguments) {
  refuse_what_vectors_lack(arguments);
  Arguments of_model = arguments;
  for (const char* option : {"rtl-dir", "lockstep", "policy"}) of_model.settings.erase(option);
  of_model.settings["engine"] = "fast";
  const RunConfig config = config_for_export(of_model);
  // The run only gathers the references, so no OS may end it at one that is forbidden.
  RunConfig unguarded = config;
  unguarded.os.read_only = unguarded.os.no_execute = {};
  unguarded.os.start = {};
  unguarded.os.first_touch = FirstTouch::kDisk;
  unguarded.given_memory = nullptr;
  unguarded.has_given_tables = false;
  Simulation simulation(unguarded, of_model.settings, programs_of(arguments));
  const PlainVectors::Written plain = run_for_vectors(simulation, config, arguments).second;
  write_owned_folder(arguments.output_folder, plain.files);
  print_plain(arguments.output_folder, plain);
}

void export_folder(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.output_folder;
  if (folder.empty() || (exists(folder) && !is_directory(folder)))
    throw InputError("name the folder to write first: pagewave export DIR TRACE.");
  if (arguments.flag("plain")) return export_plain(arguments);
  const RunConfig config = config_for_export(arguments);
  const CoreMmuConfig core = read_core(arguments, config);
  const RtlSources sources(config.rtl_dir);
  const AdaptedRtl rtl = adapt(sources, core_design(core));
  const bool is_all_ours = users_files_in_use(sources, rtl).empty();
  const bool knows_timing = config.lockstep || !config.rtl_dir_replaces_modules || is_all_ours;

  const EngineKind model = config.engine == EngineKind::kRtl ? EngineKind::kSystemc : config.engine;
  const std::unique_ptr<CoreBoard> board = make_core_board(core, model, config.lockstep, sources);
  VectorWriter vectors(core, *board);
  Simulation simulation(config, arguments.settings, programs_of(arguments),
                        [&](const HardwareConfig& hardware) {
                          return std::make_unique<MirroredEngine>(hardware, vectors);
                        });
  const auto [result, plain] = run_for_vectors(simulation, config, arguments);
  add_closing_vectors(vectors, knows_timing);

  const Export what{rtl, vectors, knows_timing, arguments.command_line};
  FolderFiles files = exported_files(what);
  for (const auto& [name, text] : plain.files) files["plain/" + name] = text;
  write_owned_folder(folder, files);
  print_plain(folder / "plain", plain);
  print_exported(arguments.output_folder, config, result, what);
}

}  // namespace

Command export_command() {
  std::vector<OptionText> of_run = table_options();
  // The MMU gets every edge, and the bench counts nothing.
  const auto has_no_use = [](const OptionText& option) {
    return option.name == "clock" || option.name == "warm-up" || option.name == "physical-bits";
  };
  of_run.erase(std::remove_if(of_run.begin(), of_run.end(), has_no_use), of_run.end());
  return {
      "export",
      "Write an MMU for a real core, with its bench, to a folder that needs no pagewave",
      "TRACE",
      input_options() +
          std::vector<OptionText>{
              {"plain", "", "", "write only the vectors for a bench of your own, in any geometry",
               "Input"},
              {"ram-base", "ADDRESS", "0x80000000",
               "of the tracker's frame 0; 0 if that is out of reach", "Input"},
              {"register-base", "ADDRESS", "0x4000000",
               "of the tracker's and the timer's registers", "Input"},
              {"paddr-bits", "N", "32 in Sv32, else 56", "of the memory port's address", "Input"},
              {"user-only", "", "", "hide the supervisor's references from the tracker and timer",
               "Input"}} +
          of_run,
      "  pagewave export mmu --refs 1,2,3w,1,4 --mode sv32 --tlb-entries 4 --policy aging:hw=sram\n"
      "  pagewave export mmu gcc.trace --limit 5000 --rtl-dir my-rtl --ram-base 0\n"
      "  make -C mmu test\n"
      "  pagewave export vectors --plain --workload zipf --address-bits 16 --page-size 256\n",
      export_folder,
      /*folder_operand=*/"DIR"};
}

}  // namespace pagewave
