// Exceptions and interrupts, by the numbers of the privileged specification.
#pragma once

#include "hw/core/core_pins.h"

namespace pagewave {

enum class Exception : std::uint8_t {
  kIllegalInstruction = 2,
  kBreakpoint = 3,
  kMisalignedLoad = 4,
  kMisalignedStore = 6,
  kUserCall = 8,  // plus the privilege of the caller
  // The MMU gives those of access faults and page faults: see hw/arch/registers.h.
};

// Each is also a bit of mip and mie.
enum class Interrupt : std::uint8_t {
  kSupervisorSoftware = 1,
  kMachineSoftware = 3,
  kSupervisorTimer = 5,
  kMachineTimer = 7,
  kSupervisorExternal = 9,
  kMachineExternal = 11,
};

constexpr std::uint64_t bit_of(Interrupt interrupt) { return bit(raw(interrupt)); }

struct Trap {
  bool is_interrupt = false;
  unsigned code = 0;
  std::uint64_t value = 0;  // for mtval or stval
  VirtualAddress pc{};
  Privilege from{};

  bool is_call() const { return !is_interrupt && code / 4 * 4 == raw(Exception::kUserCall); }
  bool is_page_fault() const {
    return !is_interrupt &&
           (code == page_fault_cause(Access::kFetch) || code == page_fault_cause(Access::kLoad) ||
            code == page_fault_cause(Access::kStore));
  }
};

}  // namespace pagewave
