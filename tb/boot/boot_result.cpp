#include "tb/boot/boot_result.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "tb/config/quantities.h"
#include "tb/output/result_json.h"
#include "tb/output/table.h"

namespace pagewave {
namespace {

// Raised only if a key is removed or changes its meaning.
constexpr int kBootFormatVersion = 1;

constexpr std::array<std::string_view, names_of(BootEnding{}).size()> kEndingLabels = {
    "the guest turned the machine off",
    "the guest asked for a reset",
    "the guest printed the text of --stop-at",
    "the input ran out at a prompt",
    "--limit was reached",
    "interrupted",
    "the guest reported a failure",
    "stopped"};

constexpr std::array<std::string_view, names_of(Count{}).size()> kCountLabels = {
    "  user",
    "  supervisor",
    "  machine",
    "  user",
    "  supervisor",
    "  machine",
    "  waiting in wfi",
    "translated references",
    "TLB misses",
    "walks",
    "  PTEs read",
    "  PTEs written",
    "  cycles in memory",
    "page faults",
    "other exceptions",
    "interrupts",
    "fences",
    "tracker commands",
    "  cycles at its registers",
    "  its writes to memory",
    "  cycles held up by it",
    "drive reads",
    "drive writes"};

bool is_shown(Count count, const BootConfig& config) {
  if (count >= Count::kDriveReads) return !config.drive.empty();
  return count < Count::kTrackerCommands || config.has_tracker();
}

Table counts_table(const BootConfig& config, const BootResult& result) {
  Table table{{"", "whole run"}, {}};
  if (result.region) table.header.emplace_back("marked region");
  const auto add = [&](std::string_view label, auto figure) {
    table.rows.push_back({std::string(label), with_commas(figure(result.whole))});
    if (result.region) table.rows.back().push_back(with_commas(figure(*result.region)));
  };
  for (std::size_t place = 0; place < kCountLabels.size(); ++place) {
    const auto count = static_cast<Count>(place);
    if (count == Count::kUserInstructions)
      add("instructions", std::mem_fn(&BootCounts::instructions));
    if (count == Count::kUserCycles) add("cycles", std::mem_fn(&BootCounts::cycles));
    if (is_shown(count, config))
      add(kCountLabels.at(place), [&](const BootCounts& counts) { return counts[count]; });
  }
  for (const CacheLevel level : kCacheLevels) {
    if (!config.run.caches[level].is_fitted()) continue;
    add(fmt::format("{} accesses", name_of(level)),
        [&](const BootCounts& counts) { return counts.cache_accesses.at(raw(level)); });
    add("  misses", [&](const BootCounts& counts) { return counts.cache_misses.at(raw(level)); });
  }
  return table;
}

bool has_missed_switch(const BootConfig& config, const BootResult& result) {
  return !config.switch_at.empty() && !result.switched_at;
}

std::string machine_lines(const BootConfig& config, const BootResult& result) {
  const RunConfig& run = config.run;
  const bool missed_switch = has_missed_switch(config, result);
  std::string text =
      fmt::format("machine  {} of RAM, {}, a TLB of {} entries, {} MHz; {} engine\n",
                  as_bytes(config.memory_bytes), name_of(result.mode), run.tlb_entries,
                  run.clock_mhz, name_of(missed_switch ? EngineKind::kFast : run.engine));
  if (!result.users_files.empty() && !missed_switch)
    text += fmt::format("rtl      with your {}\n", fmt::join(result.users_files, ", "));
  if (config.has_tracker()) {
    text += fmt::format("tracker  that of {}, for {} frames{}\n", run.os.policy.keys.text(),
                        with_commas(run.os.frames), config.user_only ? ", in user mode only" : "");
  }
  if (result.switched_at) {
    text += fmt::format("switch   from the fast engine at instruction {}, with empty TLBs{}\n",
                        with_commas(*result.switched_at),
                        result.switch_lost_history ? " and no history in the tracker" : "");
  }
  return text;
}

std::string check_lines(const BootConfig& config, const BootResult& result) {
  std::string text;
  const bool held = result.ending != BootEnding::kStopped;
  if (held && config.run.lockstep && !has_missed_switch(config, result))
    text += "check    The RTL matched the model on every cycle.\n";
  if (held && config.run.check) text += "check    No access went where the page tables forbid.\n";
  if (result.needless_faults + result.hits_with_r_clear > 0) {
    text += fmt::format(
        "         Stale TLB entries were used before an sfence.vma: needless faults {}, hits that "
        "left R clear {}.\n",
        with_commas(result.needless_faults), with_commas(result.hits_with_r_clear));
  }
  return text;
}

Json counts_json(const BootConfig& config, const BootCounts& counts) {
  Json json = {{"instructions", counts.instructions()}, {"cycles", counts.cycles()}};
  for (std::size_t place = 0; place < counts.counts.size(); ++place)
    json[std::string(names_of(Count{}).at(place))] = counts.counts.at(place);
  for (const CacheLevel level : kCacheLevels) {
    if (!config.run.caches[level].is_fitted()) continue;
    json["caches"][std::string(name_of(level))] = {
        {"accesses", counts.cache_accesses.at(raw(level))},
        {"misses", counts.cache_misses.at(raw(level))}};
  }
  return json;
}

Json boot_config_json(const BootConfig& config) {
  Json json = {
      {"kernel", config.kernel},       {"memory", config.memory_bytes}, {"bios", config.bios},
      {"initrd", config.initrd},       {"append", config.append},       {"drive", config.drive},
      {"prompt", config.prompt},       {"stop_at", config.stop_at},     {"limit", config.limit},
      {"user_only", config.user_only}, {"switch_at", config.switch_at}};
  const Json of_run = config_json(config.run);
  for (const OptionText& option : boot_options()) {
    const std::string key = config_key(option.name);
    if (of_run.contains(key) && !json.contains(key)) json[key] = of_run.at(key);
  }
  if (!config.has_tracker()) json["policy"] = "none";
  if (!config.hart.mode) json["mode"] = "auto";
  return json;
}

}  // namespace

std::string boot_summary(const BootConfig& config, const BootResult& result) {
  return fmt::format("ended    {}, at pc {:#x}{}, after {} of its time\n{}\n{}{}",
                     kEndingLabels.at(raw(result.ending)), raw(result.pc),
                     result.symbol.empty() ? "" : " (" + result.symbol + ")",
                     as_time(config.run.nanoseconds(result.whole.cycles())),
                     machine_lines(config, result), counts_table(config, result).as_text(),
                     check_lines(config, result));
}

std::string boot_json(const BootConfig& config, const BootResult& result) {
  Json json = {{"format_version", kBootFormatVersion},
               {"config", boot_config_json(config)},
               {"ending", name_of(result.ending)},
               {"failure", result.failure},
               {"pc", fmt::format("{:#x}", raw(result.pc))},
               {"symbol", result.symbol},
               {"mode", name_of(result.mode)}};
  json.update(counts_json(config, result.whole));
  if (!result.users_files.empty()) json["user_files"] = result.users_files;
  if (result.region) json["region"] = counts_json(config, *result.region);
  if (result.switched_at) json["switched_at"] = *result.switched_at;
  if (config.run.check) {
    json["needless_faults"] = result.needless_faults;
    json["hits_with_r_clear"] = result.hits_with_r_clear;
  }
  return json_text(json) + "\n";
}

}  // namespace pagewave
