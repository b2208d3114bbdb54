// The hart's privileged state: its CSRs, its mode, and how traps change them.
#pragma once

#include <optional>

#include "hw/hart/timebase.h"
#include "hw/hart/trap.h"

namespace pagewave {

enum class Csr : std::uint16_t;

struct HartConfig {
  // The one that satp takes beside Bare. Without it, satp takes Sv39, Sv48 and Sv57.
  std::optional<Mode> mode;
  // The walker may set R and M (Svadu). As on QEMU it does from the start, which xv6 relies on.
  bool hardware_rm = true;
};

class CsrFile {
 public:
  CsrFile(const Timebase& clock, const HartConfig& config) : clock_(clock), config_(config) {}

  // Nothing if there is no such CSR, or it is out of this privilege's reach.
  std::optional<std::uint64_t> read(Csr csr) const;
  // The CSR must be readable. Only the bits of `mask` are written.
  void write(Csr csr, std::uint64_t value, std::uint64_t mask);

  // Each returns where to go on.
  VirtualAddress enter(const Trap& trap);
  VirtualAddress leave(Privilege handler);

  Privilege privilege() const { return privilege_; }
  Csrs for_mmu() const;
  bool may_fence() const { return may_unless(kTvm); }
  bool may_wait() const { return may_unless(kTw); }
  bool may_return_from(Privilege handler) const {
    return handler == Privilege::kMachine ? privilege_ == handler : may_unless(kTsr);
  }

  void count_instruction() { ++retired_; }
  std::uint64_t retired() const { return retired_; }

  // The bits of mip that devices drive.
  void set_lines(std::uint64_t lines);
  // The bits of mie: what would end a wfi.
  std::uint64_t awaited() const { return mie_; }
  // Those of them that would trap now.
  std::uint64_t unmasked() const;
  bool masks_own_interrupts() const {
    return privilege_ != Privilege::kUser &&
           (status_ & (privilege_ == Privilege::kMachine ? kMie : kSie)) == 0;
  }
  std::uint64_t pending() const;
  // When Sstc's timer goes off.
  Cycles timer_due() const;
  bool has_interrupt() const { return clock_.now >= interrupt_from_; }
  Interrupt most_urgent() const;

 private:
  // The bits of mstatus.
  static constexpr std::uint64_t kSie = bit(1);
  static constexpr std::uint64_t kMie = bit(3);
  static constexpr std::uint64_t kSpie = bit(5);
  static constexpr std::uint64_t kMpie = bit(7);
  static constexpr std::uint64_t kSpp = bit(8);
  static constexpr unsigned kMppShift = 11;
  static constexpr std::uint64_t kMpp = std::uint64_t{3} << kMppShift;
  static constexpr std::uint64_t kMprv = bit(17);
  static constexpr std::uint64_t kSum = bit(18);
  static constexpr std::uint64_t kMxr = bit(19);
  static constexpr std::uint64_t kTvm = bit(20);
  static constexpr std::uint64_t kTw = bit(21);
  static constexpr std::uint64_t kTsr = bit(22);
  static constexpr std::uint64_t kOfSupervisor = kSie | kSpie | kSpp | kSum | kMxr;
  static constexpr std::uint64_t kOfMachine = kMie | kMpie | kMpp | kMprv | kTvm | kTw | kTsr;
  // And of menvcfg.
  static constexpr std::uint64_t kAdue = bit(61);
  static constexpr std::uint64_t kStce = bit(63);

  // What machine and supervisor mode each have of their own.
  struct Bank {
    std::uint64_t tvec = 0;
    std::uint64_t counteren = 0;
    std::uint64_t scratch = 0;
    std::uint64_t epc = 0;
    std::uint64_t cause = 0;
    std::uint64_t tval = 0;
  };

  bool may_unless(std::uint64_t trap_bit) const {
    return privilege_ == Privilege::kMachine ||
           (privilege_ == Privilege::kSupervisor && (status_ & trap_bit) == 0);
  }
  bool may_reach(Csr csr) const;
  bool takes_satp(std::uint64_t satp) const;
  Privilege mpp() const { return static_cast<Privilege>((status_ & kMpp) >> kMppShift); }
  void look_for_interrupts();

  const Timebase& clock_;
  HartConfig config_;

  Privilege privilege_ = Privilege::kMachine;
  std::uint64_t status_ = 0;
  Bank machine_;
  Bank supervisor_;
  std::uint64_t medeleg_ = 0;
  std::uint64_t mideleg_ = 0;
  std::uint64_t mie_ = 0;
  std::uint64_t mip_ = 0;  // as software wrote it
  std::uint64_t lines_ = 0;
  std::uint64_t menvcfg_ = config_.hardware_rm ? kAdue : 0;
  std::uint64_t stimecmp_ = low_bits(64);
  std::uint64_t satp_ = 0;
  std::uint64_t retired_ = 0;
  std::uint64_t instret_offset_ = 0;
  std::uint64_t cycle_offset_ = 0;
  Cycles interrupt_from_ = kForever;
};

// The mode that a value of satp names, if it is one of RV64's that translate.
std::optional<Mode> mode_in(std::uint64_t satp);

}  // namespace pagewave
