// Everything that decides the result of a boot, apart from the console's input.
#pragma once

#include "hw/core/core_config.h"
#include "hw/hart/csr_file.h"
#include "tb/config/options.h"

namespace pagewave {

struct BootConfig {
  RunConfig run;  // the options that it shares with `pagewave run`
  HardwareConfig hardware;
  HartConfig hart;
  std::uint64_t memory_bytes = 0;
  bool user_only = false;
  std::uint64_t limit = 0;  // of instructions; 0 for none

  // Each is empty if it was not given.
  std::string kernel;
  std::string bios;
  std::string initrd;
  std::string append;
  std::string drive;
  std::string save_drive;
  std::string save_references;
  std::string stop_at;
  std::string prompt;
  std::string switch_at;

  bool has_tracker() const { return hardware.mmu.tracker.kind != TrackerKind::kNone; }
  // The MMU's, until a kernel asks for another.
  Mode first_mode() const { return hart.mode.value_or(Mode::kSv39); }
  CoreMmuConfig core(Mode mode) const;
};

// Those of its own, and those of `run` that apply.
std::vector<OptionText> boot_options();
BootConfig make_boot_config(const Settings& given, const std::string& kernel);

}  // namespace pagewave
