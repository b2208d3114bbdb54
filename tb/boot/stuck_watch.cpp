#include "tb/boot/stuck_watch.h"

#include <fmt/format.h>

#include <utility>

#include "hw/arch/errors.h"
#include "tb/config/quantities.h"

namespace pagewave {
namespace {

constexpr std::uint64_t kRepeatsOfLoop = 10'000;
constexpr unsigned kMostResumedSpins = 3;

constexpr std::array<std::string_view, 16> kExceptionNames = {"misaligned fetch",
                                                              "fetch access fault",
                                                              "illegal instruction",
                                                              "breakpoint",
                                                              "misaligned load",
                                                              "load access fault",
                                                              "misaligned store",
                                                              "store access fault",
                                                              "ecall",
                                                              "ecall",
                                                              "",
                                                              "ecall",
                                                              "fetch page fault",
                                                              "load page fault",
                                                              "",
                                                              "store page fault"};

bool is_floating_point(std::uint64_t word) {
  if (is_compressed(static_cast<std::uint32_t>(word)))
    return word % 2 == 0 && (word >> 13) % 4 == 1;
  constexpr std::array<std::uint64_t, 7> kOpcodes = {0x07, 0x27, 0x43, 0x47, 0x4b, 0x4f, 0x53};
  return std::count(kOpcodes.begin(), kOpcodes.end(), word & 0x7f) != 0;
}

}  // namespace

Cycles next_chance_of(std::uint64_t interrupts, const Hart& hart, const Devices& devices) {
  if ((hart.csrs.pending() & interrupts) != 0) return 0;
  const bool has_timer = (interrupts & bit_of(Interrupt::kSupervisorTimer)) != 0;
  return std::min(has_timer ? hart.csrs.timer_due() : kForever, devices.may_raise(interrupts));
}

std::string StuckWatch::describe(const Trap& trap) const {
  const bool is_illegal = trap.code == raw(Exception::kIllegalInstruction);
  const std::string_view name =
      trap.code < kExceptionNames.size() ? kExceptionNames.at(trap.code) : "";
  return fmt::format(
      "{} (cause {}, value {:#x}{}) at pc {} in {} mode", name, trap.code, trap.value,
      is_illegal && is_floating_point(trap.value) ? "; the hart has no floating point" : "",
      symbols_.describe(trap.pc), name_of(trap.from));
}

std::string StuckWatch::last_exception() const {
  return last_ ? fmt::format(" The last exception was: {}.", describe(*last_)) : "";
}

// It is a repeat if the same instruction traps within the handler, or as soon as that has returned.
void StuckWatch::note_trap() {
  const Trap& trap = hart_.last_trap();
  if (trap.is_interrupt) return;
  const std::optional<std::uint64_t> returned = std::exchange(retired_at_return_, std::nullopt);
  if (last_ && last_->pc == trap.pc && (!returned || *returned == hart_.csrs.retired())) {
    ++repeats_;
  } else {
    repeats_ = 1;
    cause_ = returned ? std::nullopt : last_;
  }
  last_ = trap;
  if (repeats_ < kRepeatsOfLoop) return;
  throw CheckFailure(fmt::format(
      "trap loop: {}, {} times in a row.{}{}", describe(trap), with_commas(repeats_),
      cause_ ? fmt::format(" It began with: {}.", describe(*cause_)) : "",
      returned ? " The handler returns without mending it, or without sfence.vma."
               : " The handler cannot run: look at mtvec and stvec, and at its stack."));
}

// A kernel that panics masks its own interrupts, but its firmware may still take the timer's.
void StuckWatch::note_spin() {
  const CsrFile& csrs = hart_.csrs;
  if (std::exchange(spins_at_, hart_.pc()) != hart_.pc() || !csrs.masks_own_interrupts()) {
    spins_resumed_ = 0;
  } else if (csrs.retired() != retired_at_spin_ + 1) {
    ++spins_resumed_;
  }
  retired_at_spin_ = csrs.retired();
  if (spins_resumed_ < kMostResumedSpins &&
      next_chance_of(csrs.unmasked(), hart_, devices_) != kForever)
    return;
  throw CheckFailure(fmt::format(
      "endless loop: pc {} jumps to itself in {} mode, and no interrupt can end that.{}",
      symbols_.describe(hart_.pc()), name_of(csrs.privilege()), last_exception()));
}

void StuckWatch::fail_in_wait() const {
  constexpr std::uint64_t kWfiBytes = 4;
  throw CheckFailure(
      fmt::format("endless wait: wfi at pc {} in {} mode. With mie at {:#x}, no timer, drive or "
                  "input can end it.{}",
                  symbols_.describe(VirtualAddress{raw(hart_.pc()) - kWfiBytes}),
                  name_of(hart_.csrs.privilege()), hart_.csrs.awaited(), last_exception()));
}

}  // namespace pagewave
