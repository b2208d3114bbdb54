// What a boot counts. docs/booting.md says what each means.
#pragma once

#include <algorithm>
#include <numeric>

#include "hw/cache/cache_config.h"
#include "hw/core/core_pins.h"

namespace pagewave {

enum class Count : std::uint8_t {
  kUserInstructions,
  kSupervisorInstructions,
  kMachineInstructions,
  kUserCycles,
  kSupervisorCycles,
  kMachineCycles,
  kIdleCycles,
  kReferences,
  kTlbMisses,
  kWalks,
  kWalkerReads,
  kWalkerWrites,
  kWalkerMemoryCycles,
  kPageFaults,
  kOtherExceptions,
  kInterrupts,
  kFences,
  kTrackerCommands,
  kTrackerRegisterCycles,
  kTrackerWrites,
  kTrackerStallCycles,
  kDriveReads,
  kDriveWrites,
};

constexpr std::array<std::string_view, 23> names_of(Count /*tag*/) {
  return {"user_instructions",
          "supervisor_instructions",
          "machine_instructions",
          "user_cycles",
          "supervisor_cycles",
          "machine_cycles",
          "idle_cycles",
          "references",
          "tlb_misses",
          "walks",
          "walker_reads",
          "walker_writes",
          "walker_memory_cycles",
          "page_faults",
          "other_exceptions",
          "interrupts",
          "fences",
          "tracker_commands",
          "tracker_register_cycles",
          "tracker_writes",
          "tracker_stall_cycles",
          "drive_reads",
          "drive_writes"};
}

// The count for a privilege, of the three that start with the user's.
constexpr Count count_for(Privilege privilege, Count of_user) {
  return static_cast<Count>(raw(of_user) + std::min<unsigned>(raw(privilege), 2));
}

struct BootCounts {
  std::array<std::uint64_t, names_of(Count{}).size()> counts{};
  PerCache<std::uint64_t> cache_accesses{};
  PerCache<std::uint64_t> cache_misses{};

  std::uint64_t& operator[](Count count) { return counts[raw(count)]; }
  std::uint64_t operator[](Count count) const { return counts[raw(count)]; }

  std::uint64_t instructions() const {
    return sum(Count::kUserInstructions, Count::kMachineInstructions);
  }
  Cycles cycles() const { return sum(Count::kUserCycles, Count::kIdleCycles); }

  // Adds what was counted from `begin` to `end`.
  void add_stretch(const BootCounts& begin, const BootCounts& end) {
    const auto add = [&](auto member) {
      for (std::size_t place = 0; place < (this->*member).size(); ++place)
        (this->*member)[place] += (end.*member)[place] - (begin.*member)[place];
    };
    add(&BootCounts::counts);
    add(&BootCounts::cache_accesses);
    add(&BootCounts::cache_misses);
  }

 private:
  std::uint64_t sum(Count first, Count last) const {
    return std::accumulate(&counts[raw(first)], &counts[raw(last) + 1], std::uint64_t{0});
  }
};

}  // namespace pagewave
