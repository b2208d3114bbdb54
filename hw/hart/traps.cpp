// Which interrupt is taken, and how a trap enters and leaves its handler.
#include <algorithm>

#include "hw/hart/csr_file.h"

namespace pagewave {
namespace {

constexpr std::array kByUrgency = {Interrupt::kMachineExternal,    Interrupt::kMachineSoftware,
                                   Interrupt::kMachineTimer,       Interrupt::kSupervisorExternal,
                                   Interrupt::kSupervisorSoftware, Interrupt::kSupervisorTimer};

void set_flags(std::uint64_t& word, std::uint64_t flags, bool are_set) {
  word = are_set ? word | flags : word & ~flags;
}

}  // namespace

void CsrFile::set_lines(std::uint64_t lines) {
  lines_ = lines;
  look_for_interrupts();
}

Cycles CsrFile::timer_due() const {
  return (menvcfg_ & kStce) != 0 ? clock_.cycle_of(stimecmp_) : kForever;
}

std::uint64_t CsrFile::pending() const {
  std::uint64_t pending = mip_ | lines_;
  if ((menvcfg_ & kStce) != 0)
    set_flags(pending, bit_of(Interrupt::kSupervisorTimer), clock_.time() >= stimecmp_);
  return pending;
}

// A mode can mask its own interrupts, but not those of the mode above it.
std::uint64_t CsrFile::unmasked() const {
  const auto takes = [this](Privilege handler, std::uint64_t enable) {
    return privilege_ < handler || (privilege_ == handler && (status_ & enable) != 0);
  };
  return mie_ & ((takes(Privilege::kMachine, kMie) ? ~mideleg_ : 0) |
                 (takes(Privilege::kSupervisor, kSie) ? mideleg_ : 0));
}

// Called whenever the answer may change, so that an instruction need only look at the clock.
void CsrFile::look_for_interrupts() {
  const std::uint64_t open = unmasked();
  interrupt_from_ = (open & bit_of(Interrupt::kSupervisorTimer)) != 0 ? timer_due() : kForever;
  if (open != 0 && (open & pending()) != 0) interrupt_from_ = 0;
}

Interrupt CsrFile::most_urgent() const {
  const std::uint64_t waiting = unmasked() & pending();
  const std::uint64_t first = (waiting & ~mideleg_) != 0 ? waiting & ~mideleg_ : waiting;
  return *std::find_if(kByUrgency.begin(), kByUrgency.end() - 1,
                       [&](Interrupt each) { return (first & bit_of(each)) != 0; });
}

VirtualAddress CsrFile::enter(const Trap& trap) {
  const bool is_delegated = privilege_ != Privilege::kMachine &&
                            ((trap.is_interrupt ? mideleg_ : medeleg_) & bit(trap.code)) != 0;
  if (is_delegated) {
    set_flags(status_, kSpie, (status_ & kSie) != 0);
    set_flags(status_, kSpp, privilege_ == Privilege::kSupervisor);
    status_ &= ~kSie;
  } else {
    set_flags(status_, kMpie, (status_ & kMie) != 0);
    status_ = (status_ & ~(kMie | kMpp)) | std::uint64_t{raw(privilege_)} << kMppShift;
  }
  privilege_ = is_delegated ? Privilege::kSupervisor : Privilege::kMachine;
  Bank& bank = is_delegated ? supervisor_ : machine_;
  bank.epc = raw(trap.pc);
  bank.cause = (trap.is_interrupt ? bit(63) : 0) | trap.code;
  bank.tval = trap.value;
  look_for_interrupts();
  const bool is_vectored = trap.is_interrupt && (bank.tvec & 1) != 0;
  return VirtualAddress{(bank.tvec & ~low_bits(2)) + (is_vectored ? 4 * trap.code : 0)};
}

VirtualAddress CsrFile::leave(Privilege handler) {
  if (handler == Privilege::kMachine) {
    privilege_ = mpp();
    set_flags(status_, kMie, (status_ & kMpie) != 0);
    status_ = (status_ | kMpie) & ~kMpp;
  } else {
    privilege_ = (status_ & kSpp) != 0 ? Privilege::kSupervisor : Privilege::kUser;
    set_flags(status_, kSie, (status_ & kSpie) != 0);
    status_ = (status_ | kSpie) & ~kSpp;
  }
  if (privilege_ != Privilege::kMachine) status_ &= ~kMprv;
  look_for_interrupts();
  return VirtualAddress{handler == Privilege::kMachine ? machine_.epc : supervisor_.epc};
}

}  // namespace pagewave
