#include "tb/boot/stuck_watch.h"

#include <fmt/format.h>

#include <utility>

#include "hw/arch/errors.h"
#include "tb/config/quantities.h"

namespace pagewave {
namespace {

constexpr std::uint64_t kRepeatsOfLoop = 10'000;
constexpr std::uint64_t kLongestMaskedSpin = 250;  // milliseconds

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

// It is a repeat if the same instruction traps as soon as the handler has returned to it, or traps
// within the handler with only the stack changed.
void StuckWatch::note_trap() {
  constexpr std::size_t kStackPointer = 2;
  const Trap& trap = hart_.last_trap();
  if (trap.is_interrupt) return;
  Hart::Registers registers = hart_.registers();
  registers[kStackPointer] = 0;
  const Suspect& last = suspects_[trap.is_call() ? 1 : 0];
  const bool is_retry = last.retried_at == hart_.csrs.retired();
  const bool is_repeat = last.repeats > 0 && last.trap.pc == trap.pc &&
                         (is_retry || (!last.has_seen_return && last.registers == registers));
  const std::optional<Trap> cause = is_repeat ? last.cause : is_in_handler_ ? last_ : std::nullopt;
  suspects_[trap.is_call() ? 1 : 0] = {trap,  registers,    is_repeat ? last.repeats + 1 : 1,
                                       false, std::nullopt, cause};
  last_ = trap;
  is_in_handler_ = true;
  if (last.repeats < kRepeatsOfLoop) return;
  throw CheckFailure(fmt::format(
      "trap loop: {}, {} times in a row.{}{}", describe(trap), with_commas(kRepeatsOfLoop),
      cause ? fmt::format(" It began with: {}.", describe(*cause)) : "",
      !is_retry              ? " The handler cannot run: look at mtvec and stvec, and at its stack."
      : trap.is_page_fault() ? " The handler returns without mending it, or without sfence.vma."
                             : " The handler returns without mending it, or stepping over it."));
}

void StuckWatch::note_return() {
  is_in_handler_ = false;
  for (Suspect& suspect : suspects_) {
    suspect.has_seen_return = true;
    if (suspect.trap.pc == hart_.pc()) suspect.retried_at = hart_.csrs.retired();
  }
}

// A kernel that panics masks its own interrupts, but machine mode may still take the timer's.
void StuckWatch::note_spin() {
  const CsrFile& csrs = hart_.csrs;
  const Halt before = std::exchange(halt_, {hart_.pc(), csrs.retired()});
  if (before.pc != hart_.pc() || !csrs.masks_own_interrupts()) spins_since_ = clock_.now;
  const bool may_end = next_chance_of(csrs.unmasked(), hart_, devices_) != kForever;
  if (may_end && clock_.now - spins_since_ < clock_.cycles_in(1000 * kLongestMaskedSpin)) return;
  throw CheckFailure(fmt::format(
      "endless loop: pc {} jumps to itself in {} mode, and {}.{}", symbols_.describe(hart_.pc()),
      name_of(csrs.privilege()),
      may_end ? fmt::format("has done so for {} ms with its interrupts masked", kLongestMaskedSpin)
              : "no interrupt can end that",
      last_exception()));
}

// In `1: wfi; j 1b`, a masked interrupt ends each wfi but never the loop.
void StuckWatch::note_wait() {
  const Halt before = std::exchange(halt_, {hart_.pc(), hart_.csrs.retired()});
  if (before.pc == halt_.pc && before.retired + 2 == halt_.retired &&
      next_chance_of(hart_.csrs.unmasked(), hart_, devices_) == kForever) {
    fail_in_wait();
  }
}

void StuckWatch::fail_in_wait() const {
  constexpr std::uint64_t kWfiBytes = 4;
  throw CheckFailure(
      fmt::format("endless wait: wfi at pc {} in {} mode. With mie at {:#x}, nothing can end it.{}",
                  symbols_.describe(VirtualAddress{raw(hart_.pc()) - kWfiBytes}),
                  name_of(hart_.csrs.privilege()), hart_.csrs.awaited(), last_exception()));
}

}  // namespace pagewave
