#include "tb/config/options.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/config/cache_options.h"
#include "tb/config/exercise_options.h"
#include "tb/config/machines.h"
#include "tb/config/option_kinds.h"
#include "tb/config/os_options.h"
#include "tb/config/own_unit.h"
#include "tb/config/read_start.h"
#include "tb/config/translation_options.h"
#include "tb/config/users_modules.h"

namespace pagewave {
namespace {

constexpr std::uint64_t kLargestRtl = 1024;
constexpr Cycles kLongestLatency = 1'000'000'000;

std::vector<Option> replacement_options() {
  return {
      {{"policy", "NAME:key=value", "lru", "see 'pagewave policies'"},
       [](RunConfig& config, std::string_view typed) {
         config.os.policy = parse_policy(typed, config.rtl_dir);
       },
       [](const RunConfig& config) {
         return OptionValue(config.has_paging() ? config.os.policy.keys.text() : "none");
       }},
      number_option({"frames", "N", "64", "frames of memory, not counting page tables"}, read_count,
                    {1, kMostFrames}, PAGEWAVE_MEMBER(os.frames)),
      {{"memory", "SIZE", "", "such as 256K or 4G, in place of --frames"}, {}, {}},
      number_option({"tick", "N", "100", "references (and gaps) between clock ticks; 0 for none"},
                    read_count, {0, low_bits(32)}, PAGEWAVE_MEMBER(tick)),
      number_option({"seed", "N", "1", "of random choices and of workloads"}, read_count,
                    {0, low_bits(64)}, PAGEWAVE_MEMBER(os.seed)),
      name_option({"rm", "", "hardware", "who sets the R and M bits"}, PAGEWAVE_MEMBER(os.rm)),
      flag_option({"r-on-load", "0|1", "1", "0 leaves R clear after the access that faulted"},
                  PAGEWAVE_MEMBER(os.r_on_load)),
      flag_option({"lazy-fence", "", "0", "do not fence after clearing R"},
                  PAGEWAVE_MEMBER(os.lazy_fence))};
}

std::vector<Option> latency_options() {
  return {
      duration_option({"data-latency", "TIME", "1", "of a data access"}, {1, kLongestLatency},
                      PAGEWAVE_MEMBER(data_latency)),
      duration_option({"mem-latency", "TIME", "30", "of a page-table or stamp access"},
                      {1, kLongestLatency}, PAGEWAVE_MEMBER(memory_latency)),
      duration_option({"trap-latency", "TIME", "200", "of entering and leaving the OS"},
                      {0, kLongestLatency}, PAGEWAVE_MEMBER(trap_latency)),
      duration_option({"fault-latency", "TIME", "0", "of the fault handler's own instructions"},
                      {0, kLongestLatency}, PAGEWAVE_MEMBER(os.fault_latency)),
      duration_option({"scan-latency", "TIME", "0",
                       "of a policy's instructions, for each PTE, score or log entry it reads"},
                      {0, kLongestLatency}, PAGEWAVE_MEMBER(os.scan_latency)),
      duration_option({"disk-latency", "TIME", "80us", "of moving one page"},
                      {0, 10 * kLongestLatency}, PAGEWAVE_MEMBER(disk.transfer)),
      duration_option({"disk-seek", "TIME", "0", "of positioning, unless a block follows the last"},
                      {0, 10 * kLongestLatency}, PAGEWAVE_MEMBER(disk.positioning)),
      name_option(
          {"disk", "", "flat", "presets: ssd is 70us to seek and 10us a page, hdd 8ms and 27us"},
          PAGEWAVE_MEMBER(disk_preset))};
}

void set_columns(RunConfig& config, std::string_view typed) {
  TraceOptions& trace = config.trace;
  trace.columns = parse_columns(typed);
  if (!trace.columns.empty() && (trace.format != TraceFormat::kAuto || trace.uses_third_field())) {
    refuse_value("columns", typed, "it names every field, so drop --format and --third-field.");
  }
}

void set_split(RunConfig& config, std::string_view typed) {
  const std::string word = lower_case(trim(typed));
  config.trace.split = word == "lines" || word == "pages" || read_flag("split", typed);
  if (word != "lines") return;
  if (!config.caches.has_caches()) {
    throw InputError(
        "--split=lines cuts at the lines of the L1, and there is none. Give it to run or sweep, "
        "with --l1.");
  }
  const CacheConfig& data = config.caches[CacheLevel::kL1];
  const CacheConfig& fetch = config.caches[CacheLevel::kL1i];
  config.trace.split_lines = {ceil_log2(data.line_bytes()),
                              ceil_log2((fetch.is_fitted() ? fetch : data).line_bytes())};
}

std::vector<Option> trace_options() {
  return {
      name_option({"format", "", "auto", "see docs/traces.md"}, PAGEWAVE_MEMBER(trace.format)),
      name_option({"radix", "", "auto", "of numbers with no 0x or 0b"},
                  PAGEWAVE_MEMBER(trace.radix)),
      name_option({"third-field", "", "auto", "what follows the address and R/W; none ignores it"},
                  PAGEWAVE_MEMBER(trace.third_field)),
      {{"columns", "LIST", "", "the fields of a line, such as pid,op,address"},
       set_columns,
       [](const RunConfig& config) { return OptionValue(columns_text(config.trace.columns)); },
       /*can_be_swept=*/false},
      number_option({"skip-lines", "N", "0", "drop the first lines, comments included"}, read_count,
                    {0, low_bits(63)}, PAGEWAVE_MEMBER(trace.skip_lines)),
      name_option({"comments", "", "auto", "none makes #, // and % ordinary fields"},
                  PAGEWAVE_MEMBER(trace.comments)),
      flag_option({"no-fetch", "", "0", "leave out instruction fetches"},
                  PAGEWAVE_MEMBER(trace.no_fetch)),
      {{"split", "", "0",
        "an access touches each page that it covers; =lines, each line of the L1"},
       set_split,
       [](const RunConfig& config) {
         return config.trace.split_lines ? OptionValue(std::string("lines"))
                                         : OptionValue(config.trace.split);
       }},
      flag_option({"skip-bad-lines", "", "0", "count damaged lines instead of stopping"},
                  PAGEWAVE_MEMBER(trace.skip_bad_lines)),
      number_option({"warm-up", "N", "0", "references that run first, and count as nothing"},
                    read_count, {0, low_bits(62)}, PAGEWAVE_MEMBER(trace.warm_up)),
      number_option({"limit", "N", "0", "end after this many counted references; 0 for no limit"},
                    read_count, {0, low_bits(62)}, PAGEWAVE_MEMBER(trace.limit))};
}

std::vector<Option> engine_options() {
  return {
      name_option({"engine", "", "systemc", "all give the same counts and cycles"},
                  PAGEWAVE_MEMBER(engine)),
      name_option(
          {"clock", "", "gated", "free is a real sc_clock, which skips no edge and is slow"},
          PAGEWAVE_MEMBER(clock)),
      flag_option({"check", "", "0", "prove with the scoreboard that no data is lost"},
                  PAGEWAVE_MEMBER(check)),
      flag_option({"lockstep", "", "0", "run the RTL beside the model, and compare every cycle"},
                  PAGEWAVE_MEMBER(lockstep)),
      {{"rtl-dir", "DIR", "", "your Verilog or VHDL: a translation unit, schemes, or our modules"},
       [](RunConfig& config, std::string_view typed) { config.rtl_dir = typed; },
       [](const RunConfig& config) { return OptionValue(config.rtl_dir); },
       /*can_be_swept=*/false}};
}

void refuse_rtl_misfits(const RunConfig& config) {
  if (config.lockstep && config.engine == EngineKind::kFast) {
    throw InputError(
        "--lockstep compares wires, and the fast engine has none. Drop --engine fast.");
  }
  if (config.rtl_dir_replaces_modules && !config.runs_rtl()) {
    throw InputError("--rtl-dir: this engine runs no RTL. Use --engine rtl or --lockstep.");
  }
  const TrackerSpec tracker = config.needs().tracker;
  const bool has_tracker = tracker.kind != TrackerKind::kNone;
  const std::uint64_t most_frames = grows_in_ram(tracker) ? 4 * kLargestRtl : kLargestRtl;
  if ((config.runs_rtl() || config.uses_rtl_dir()) &&
      (std::max(config.tlb_entries, config.itlb_entries) > kLargestRtl ||
       config.l2_tlb_entries > 4 * kLargestRtl || tracker.depth > kLargestRtl ||
       (has_tracker && config.os.frames > most_frames))) {
    throw InputError(fmt::format(
        "the RTL is built for at most {} --tlb-entries, --itlb-entries and k, {} "
        "--l2-tlb-entries, and with this policy {} --frames; beyond "
        "that Verilator takes too long. Use fewer, or --engine systemc.",
        kLargestRtl, 4 * kLargestRtl, has_tracker ? std::to_string(most_frames) : "any"));
  }
}

// Adds what some options imply for others that were not given.
Settings with_implications(Settings settings) {
  const auto given = [&](std::string_view name, std::string_view fallback) {
    const auto found = settings.find(name);
    return lower_case(found == settings.end() ? fallback : trim(found->second));
  };
  if (const std::string disk = given("disk", "flat"); disk != "flat") {
    settings.emplace("disk-seek", disk == "hdd" ? "8ms" : "70us");
    settings.emplace("disk-latency", disk == "hdd" ? "27us" : "10us");
  }
  if (settings.count("shares") != 0 || given("allocation", "fixed") != "fixed")
    settings.emplace("scope", "local");
  if (read_flag("lockstep", given("lockstep", "0"))) settings.emplace("engine", "rtl");
  if (const std::size_t frames = frames_in_start(settings); frames > 0)
    settings.emplace("frames", std::to_string(frames));
  return with_machine(with_caches_of_config_file(with_own_unit(std::move(settings))));
}

}  // namespace

// An option may rely on those before it having been applied.
const std::vector<Option>& run_options() {
  static const std::vector<Option> options = [] {
    std::vector<Option> all;
    const auto add = [&](std::string_view group, std::vector<Option> members) {
      for (Option& option : members) {
        option.text.group = group;
        all.push_back(std::move(option));
      }
    };
    add("Machine", machine_options());
    add("Replacement", replacement_options());
    add(kTranslationGroup, translation_options());
    add("Exercises", exercise_options());
    add("Latencies, in cycles or as 80us, 8ms", latency_options());
    add("Caches", cache_options());
    add("Processes", process_options());
    add("Swap and buffering", buffering_options());
    add(kTraceGroup, trace_options());
    add("Engine", engine_options());
    return all;
  }();
  return options;
}

void refuse_misfits(const RunConfig& config) {
  if (config.clock == ClockKind::kFree && config.engine == EngineKind::kFast) {
    throw InputError("--clock free: the fast engine has no clock. Use --engine systemc or rtl.");
  }
  refuse_translation_misfits(config);
  config.needs();  // the policy refuses its own misfits
  refuse_os_misfits(config.os);
  refuse_rtl_misfits(config);
}

void require_use_of_rtl_dir(const RunConfig& config) {
  if (config.rtl_dir.empty() || config.uses_rtl_dir()) return;
  refuse_value("rtl-dir", config.rtl_dir,
               "this run would use nothing in it. Name its scheme with --policy; 'pagewave "
               "policies --rtl-dir DIR' lists them. For a list of folders, use 'pagewave sweep'.");
}

RunConfig make_config(const Settings& given) {
  const Settings settings = with_frames_for_memory(given);
  refuse_two_geometries(settings);
  const Settings complete = with_implications(without_unused_parts(settings));
  refuse_shapes_of_absent_tlbs(complete);
  RunConfig config;
  if (const auto folder = settings.find("rtl-dir"); folder != settings.end())
    config.rtl_dir = folder->second;  // first, since it may hold the policy
  for (const Option& option : run_options()) {
    if (option.is_shorthand()) continue;
    const auto typed = complete.find(option.text.name);
    option.apply(config, typed != complete.end() ? typed->second : option.text.fallback);
  }
  config.trace.offset_bits = config.os.geometry.offset_bits();
  config.tlb_entries_were_given = settings.count("tlb-entries") != 0;
  config.trace.seed = config.os.seed;
  config.rtl_dir_replaces_modules = holds_replacements(config);
  // A scheme that is only Verilog runs on any engine, but only this one draws it or lets it count.
  const bool needs_wires = complete.count("waves") != 0 || config.clock == ClockKind::kFree;
  if (complete.count("engine") == 0 &&
      (config.rtl_dir_replaces_modules || (config.uses_rtl_dir() && needs_wires)))
    config.engine = EngineKind::kRtl;
  fit_to_own_unit(settings, config);
  refuse_misfits(config);
  config.has_given_tables = !config.physical && start_gives_tables(settings);
  apply_start(settings, config);
  finish_exercise(settings, config);
  finish_caches(settings, config);
  return config;
}

}  // namespace pagewave
