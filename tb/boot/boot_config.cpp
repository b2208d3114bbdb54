#include "tb/boot/boot_config.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "hw/devices/board_map.h"
#include "sw/policy/ranking.h"
#include "tb/config/exercise_options.h"
#include "tb/config/machines.h"
#include "tb/config/os_options.h"
#include "tb/config/own_unit.h"
#include "tb/config/quantities.h"
#include "tb/rtl/core_design.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {
namespace {

std::string given_or(const Settings& given, std::string_view option, std::string_view fallback) {
  const auto found = given.find(option);
  if (found != given.end() && found->second.empty())
    throw InputError(fmt::format("--{} is empty. Give it a value, or drop it.", option));
  return found != given.end() ? found->second : std::string(fallback);
}

bool boot_takes(const OptionText& option) {
  constexpr std::array kNames = {"seed", "rm",           "data-latency", "mem-latency",
                                 "disk", "disk-latency", "disk-seek"};
  return option.group == "Machine" || option.group == "Caches" || option.group == "Engine" ||
         option.group == kTranslationGroup ||
         std::find(kNames.begin(), kNames.end(), option.name) != kNames.end();
}

// Some of run's options mean a little else here.
void reword_for_boot(OptionText& option) {
  const std::array<OptionText, 8> words = {{
      {"mode", "auto|sv39|sv48|sv57", "auto",
       "the MMU's; auto fits the one that the kernel asks for"},
      {"rm", "hardware|trap", "hardware", "with trap the walker faults, and never sets R or M"},
      {"engine", "fast|systemc|rtl", "fast", "all give the same counts and cycles"},
      {"clock", "gated|free", "gated", "free skips no edge, even while the hart waits"},
      {"check", "", "", "hold every translation against the page tables"},
      {"waves-from", "WHEN", "cycle:0", "as for --switch-at"},
      {"waves-for", "LENGTH", "", "cycles:N, instructions:N, refs:N or faults:N"},
      {"waves-groups", "LIST", "all",
       "of os, tlb, walker, timer, tracker, entries, inside, caches"},
  }};
  const std::string_view group = option.group;
  for (const OptionText& word : words) {
    if (word.name == option.name) option = word;
  }
  option.group = group;
}

// What `run` would be given for the same hardware.
Settings as_for_run(Settings settings, std::uint64_t memory_bytes) {
  if (settings.count("start") != 0) throw InputError("[start]: a boot begins from reset. Drop it.");
  settings.erase("memory");
  settings.erase("limit");
  if (lower_case(given_or(settings, "mode", "auto")) == "auto") settings.erase("mode");
  if (lower_case(given_or(settings, "policy", "none")) == "none") settings["policy"] = "fifo";
  const std::uint64_t frames = memory_bytes / kTableBytes;
  if (settings.count("frames") != 0) read_count("frames", settings["frames"], {1, frames});
  settings.emplace("frames", std::to_string(std::min<std::uint64_t>(frames, kMostFrames)));
  return settings;
}

void refuse_other_geometries(const RunConfig& run) {
  const Geometry& geometry = run.os.geometry;
  if (geometry.is_own() || geometry.mode() == Mode::kSv32 || geometry.page_bytes() != kTableBytes) {
    throw InputError(
        "the hart is RV64, whose page tables are sv39, sv48 or sv57, with pages of 4K. Give such a "
        "--mode, and drop --page-size, --address-bits and --table-bits.");
  }
  if (run.os.rm == RmMode::kEmulate)
    refuse_value("rm", "emulate", "that is for the kernel to do. Give hardware or trap.");
}

void refuse_work_of_kernel(const Settings& given, const BootConfig& config) {
  const KeyValues& keys = config.run.os.policy.keys;
  if (!config.has_tracker()) {
    if (lower_case(given_or(given, "policy", "none")) != "none") {
      keys.refuse(
          "in a boot the kernel chooses the victims, and --policy only fits hardware to help it. "
          "This policy has none, so drop it; or name one that has, such as lru or aging.");
    }
    for (const char* option : {"frames", "user-only"}) {
      if (given.count(option) != 0) {
        throw InputError(fmt::format(
            "--{} says what the tracker watches, and there is none. Add --policy lru or aging; for "
            "the size of RAM, give --memory.",
            option));
      }
    }
  }
  for (const Key& key : ranking_keys()) {
    if (keys.given(key.name))
      keys.refuse(fmt::format("{} is for the kernel to do, and no part of the hardware. Drop it.",
                              key.name));
  }
}

void refuse_strays(const Settings& given, const BootConfig& config) {
  const auto needs = [&](std::string_view option, std::string_view other) {
    if (given.count(option) != 0 && given.count(other) == 0)
      throw InputError(fmt::format("--{} needs --{} FILE.", option, other));
  };
  for (const OptionText& option : wave_options()) needs(option.name, "waves");
  for (const char* option : {"save-drive", "disk", "disk-latency", "disk-seek"})
    needs(option, "drive");
  if (!config.switch_at.empty() && config.run.engine == EngineKind::kFast)
    throw InputError("--switch-at changes over from the fast engine. Add --engine rtl or systemc.");
}

}  // namespace

CoreMmuConfig BootConfig::core(Mode mode) const {
  CoreMmuConfig core{hardware.mmu};
  core.mmu.geometry = Geometry(mode);
  core.ram_base = board_map::kRam;
  core.user_only = user_only;
  return core;
}

std::vector<OptionText> boot_options() {
  std::vector<OptionText> options = {
      {"memory", "SIZE", "128M", "of RAM", "Guest"},
      {"bios", "FILE", "", "firmware to start first, such as OpenSBI's fw_jump.elf", "Guest"},
      {"initrd", "FILE", "", "Linux's first file system", "Guest"},
      {"append", "TEXT", "", "the kernel's command line", "Guest"},
      {"drive", "FILE", "", "a raw disk image, which is only read", "Guest"},
      {"save-drive", "FILE", "", "write the image as the guest left it; it may be the same file",
       "Guest"},
      {"prompt", "TEXT", "", "type each line of input after this text; end when none is left",
       "Scripting"},
      {"stop-at", "TEXT", "", "end when the guest has printed this", "Scripting"},
      {"limit", "N", "0", "fail after this many instructions; 0 for no limit", "Scripting"},
      {"policy", "NAME:key=value", "none", "fit this policy's hardware, for the kernel to use",
       "Tracker"},
      {"frames", "N", "all", "that the tracker watches, from the base of RAM", "Tracker"},
      {"user-only", "", "", "hide the supervisor's references from the tracker and timer",
       "Tracker"},
      {"headers", "DIR", "", "boot nothing, but write the C driver for this tracker", "Tracker"},
      {"json", "", "", "the summary as one JSON object; =FILE.json writes it there"},
      {"save-references", "FILE.pwt", "", "write user mode's references, for 'pagewave run'"},
      {"switch-at", "WHEN", "",
       "run fast until cycle:N, instruction:N, fault:N, symbol:NAME, pc:A, text:TEXT or region",
       "Engine"}};
  for (const Option& option : run_options()) {
    if (boot_takes(option.text)) options.push_back(option.text);
  }
  for (const OptionText& option : wave_options()) options.push_back(option);
  std::for_each(options.begin(), options.end(), reword_for_boot);
  return options;
}

BootConfig make_boot_config(const Settings& given, const std::string& kernel) {
  const auto text = [&](std::string_view option) { return given_or(given, option, ""); };
  if (own_unit_in(text("rtl-dir")) != nullptr) {
    refuse_value("rtl-dir", text("rtl-dir"),
                 "a translation_unit knows nothing of privileges, so no kernel can run on it. Give "
                 "your TLB the ports of rtl/tlb.sv.");
  }
  BootConfig config;
  const std::string memory = given_or(given, "memory", "128M");
  config.memory_bytes = read_bytes("memory", memory, {bit(16), bit(34)});
  if (config.memory_bytes % kTableBytes != 0)
    refuse_value("memory", memory, "give a whole number of pages of 4K.");

  const Settings settings = as_for_run(given, config.memory_bytes);
  config.run = make_config(settings);
  require_use_of_rtl_dir(config.run);
  refuse_other_geometries(config.run);
  if (settings.count("engine") == 0 && !config.run.runs_rtl() &&
      config.run.clock == ClockKind::kGated)
    config.run.engine = EngineKind::kFast;
  config.hardware = hardware_for(config.run);
  if (with_machine(settings).count("mode") != 0) config.hart.mode = config.run.os.geometry.mode();
  config.hart.hardware_rm = config.run.os.rm == RmMode::kHardware;
  config.user_only = read_flag("user-only", given_or(given, "user-only", "0"));
  config.limit = read_count("limit", given_or(given, "limit", "0"), {0, low_bits(62)});

  config.kernel = kernel;
  config.bios = text("bios");
  config.initrd = text("initrd");
  config.append = text("append");
  config.drive = text("drive");
  config.save_drive = text("save-drive");
  config.save_references = text("save-references");
  config.stop_at = text("stop-at");
  config.prompt = text("prompt");
  config.switch_at = text("switch-at");

  refuse_work_of_kernel(given, config);
  refuse_strays(given, config);
  if (const std::string misfit = core_misfit(config.core(config.first_mode())); !misfit.empty())
    throw InputError(misfit);
  return config;
}

}  // namespace pagewave
