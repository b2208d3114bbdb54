// How a boot went, for people and for programs.
#pragma once

#include "tb/boot/boot_config.h"
#include "tb/boot/boot_counts.h"

namespace pagewave {

enum class BootEnding : std::uint8_t {
  kPowerOff,
  kReset,
  kText,
  kEndOfInput,
  kLimit,
  kInterrupted,
  kGuestFailed,
  kStopped,  // it was stuck, a check failed, or an option could not be obeyed
};

constexpr std::array<std::string_view, 8> names_of(BootEnding /*tag*/) {
  return {"power_off", "reset",       "text",         "end_of_input",
          "limit",     "interrupted", "guest_failed", "stopped"};
}

struct BootResult {
  BootEnding ending{};
  std::string failure;      // empty if the run has done what was asked
  bool is_refusal = false;  // the failure is an InputError
  VirtualAddress pc{};
  std::string symbol;
  Mode mode{};
  std::vector<std::string> users_files;  // of --rtl-dir, that the RTL has in it
  BootCounts whole;
  std::optional<BootCounts> region;
  std::optional<std::uint64_t> switched_at;  // an instruction
  bool switch_lost_history = false;
  std::uint64_t needless_faults = 0;  // these two are known only under --check
  std::uint64_t hits_with_r_clear = 0;
};

std::string boot_summary(const BootConfig& config, const BootResult& result);
// On one line.
std::string boot_json(const BootConfig& config, const BootResult& result);

}  // namespace pagewave
