// Reading and writing the CSRs. traps.cpp has the rest of CsrFile.
#include "hw/hart/csr_file.h"

namespace pagewave {

// Bits 9 and 8 of a number are the least privilege that reaches it.
enum class Csr : std::uint16_t {
  kSstatus = 0x100,
  kSie = 0x104,
  kStvec,
  kScounteren,
  kSenvcfg = 0x10a,
  kSscratch = 0x140,
  kSepc,
  kScause,
  kStval,
  kSip,
  kStimecmp = 0x14d,
  kSatp = 0x180,
  kMstatus = 0x300,
  kMisa,
  kMedeleg,
  kMideleg,
  kMie,
  kMtvec,
  kMcounteren,
  kMenvcfg = 0x30a,
  kMscratch = 0x340,
  kMepc,
  kMcause,
  kMtval,
  kMip,
  kMcycle = 0xb00,
  kMinstret = 0xb02,
  kCycle = 0xc00,
  kTime,
  kInstret,
};

namespace {

constexpr std::uint64_t kUxl64 = std::uint64_t{2} << 32;
constexpr std::uint64_t kSxl64 = std::uint64_t{2} << 34;
constexpr std::uint64_t kSupervisorInterrupts = 0x222;
constexpr std::uint64_t kAllInterrupts = 0xaaa;
constexpr std::uint64_t kDelegableExceptions = 0xb3ff;

constexpr std::uint64_t misa_with(std::string_view letters) {
  std::uint64_t misa = bit(63);
  for (const char letter : letters) misa |= bit(static_cast<unsigned>(letter - 'a'));
  return misa;
}

// The hart has no PMP entries, triggers or further counters. Their CSRs exist, and hold 0.
bool is_always_zero(Csr csr) {
  const auto lies_in = [&](unsigned first, unsigned last) {
    return raw(csr) >= first && raw(csr) <= last;
  };
  return csr == Csr::kSenvcfg || raw(csr) == 0x320 ||       // mcountinhibit
         lies_in(0x323, 0x33f) || lies_in(0xb03, 0xb1f) ||  // mhpmevent, mhpmcounter
         (lies_in(0x3a0, 0x3af) && raw(csr) % 2 == 0) ||    // pmpcfg
         lies_in(0x3b0, 0x3ef) || lies_in(0x7a0, 0x7a3) ||  // pmpaddr; tselect and tdata
         lies_in(0xf11, 0xf15);                             // the ids, mhartid among them
}

Privilege level_of(Csr csr) { return static_cast<Privilege>(raw(csr) >> 8 & 3); }

}  // namespace

std::optional<Mode> mode_in(std::uint64_t satp) {
  switch (satp >> 60) {
    case 8: return Mode::kSv39;
    case 9: return Mode::kSv48;
    case 10: return Mode::kSv57;
    default: return std::nullopt;
  }
}

bool CsrFile::takes_satp(std::uint64_t satp) const {
  const std::optional<Mode> mode = mode_in(satp);
  return satp >> 60 == 0 || (mode && (!config_.mode || mode == config_.mode));
}

bool CsrFile::may_reach(Csr csr) const {
  if (privilege_ == Privilege::kMachine) return true;
  if (privilege_ < level_of(csr)) return false;
  const std::uint64_t counters =
      machine_.counteren & (privilege_ == Privilege::kUser ? supervisor_.counteren : low_bits(64));
  const auto has_counter = [&](Csr counter) { return (counters & bit(raw(counter) % 32)) != 0; };
  if (csr >= Csr::kCycle && csr <= Csr::kInstret) return has_counter(csr);
  if (csr == Csr::kStimecmp) return (menvcfg_ & kStce) != 0 && has_counter(Csr::kTime);
  return csr != Csr::kSatp || may_fence();
}

std::optional<std::uint64_t> CsrFile::read(Csr csr) const {
  if (!may_reach(csr)) return std::nullopt;
  const Bank& bank = level_of(csr) == Privilege::kMachine ? machine_ : supervisor_;
  switch (csr) {
    case Csr::kSstatus: return (status_ & kOfSupervisor) | kUxl64;
    case Csr::kMstatus: return status_ | kUxl64 | kSxl64;
    case Csr::kSie: return mie_ & mideleg_;
    case Csr::kMie: return mie_;
    case Csr::kSip: return pending() & mideleg_;
    case Csr::kMip: return pending();
    case Csr::kStvec:
    case Csr::kMtvec: return bank.tvec;
    case Csr::kScounteren:
    case Csr::kMcounteren: return bank.counteren;
    case Csr::kSscratch:
    case Csr::kMscratch: return bank.scratch;
    case Csr::kSepc:
    case Csr::kMepc: return bank.epc;
    case Csr::kScause:
    case Csr::kMcause: return bank.cause;
    case Csr::kStval:
    case Csr::kMtval: return bank.tval;
    case Csr::kStimecmp: return stimecmp_;
    case Csr::kSatp: return satp_;
    case Csr::kMisa: return misa_with("imacsu");
    case Csr::kMedeleg: return medeleg_;
    case Csr::kMideleg: return mideleg_;
    case Csr::kMenvcfg: return menvcfg_;
    case Csr::kCycle:
    case Csr::kMcycle: return clock_.now + cycle_offset_;
    case Csr::kInstret:
    case Csr::kMinstret: return retired_ + instret_offset_;
    case Csr::kTime: return clock_.time();
    default: return is_always_zero(csr) ? std::optional<std::uint64_t>(0) : std::nullopt;
  }
}

void CsrFile::write(Csr csr, std::uint64_t value, std::uint64_t mask) {
  const auto merged = [&](std::uint64_t old, std::uint64_t writable = low_bits(64)) {
    return (old & ~(mask & writable)) | (value & mask & writable);
  };
  const auto put = [&](std::uint64_t& held, std::uint64_t writable = low_bits(64)) {
    held = merged(held, writable);
  };
  Bank& bank = level_of(csr) == Privilege::kMachine ? machine_ : supervisor_;
  switch (csr) {
    case Csr::kSstatus: put(status_, kOfSupervisor); break;
    case Csr::kMstatus: {
      const bool names_no_mode = (merged(status_) & kMpp) >> kMppShift == 2;
      put(status_, (kOfSupervisor | kOfMachine) & ~(names_no_mode ? kMpp : 0));
      break;
    }
    case Csr::kSie: put(mie_, mideleg_); break;
    case Csr::kMie: put(mie_, kAllInterrupts); break;
    case Csr::kSip: put(mip_, mideleg_ & bit_of(Interrupt::kSupervisorSoftware)); break;
    case Csr::kMip: put(mip_, kSupervisorInterrupts); break;
    case Csr::kStvec:
    case Csr::kMtvec: put(bank.tvec, ~bit(1)); break;
    case Csr::kScounteren:
    case Csr::kMcounteren: put(bank.counteren, low_bits(3)); break;
    case Csr::kSscratch:
    case Csr::kMscratch: put(bank.scratch); break;
    case Csr::kSepc:
    case Csr::kMepc: put(bank.epc, ~bit(0)); break;
    case Csr::kScause:
    case Csr::kMcause: put(bank.cause); break;
    case Csr::kStval:
    case Csr::kMtval: put(bank.tval); break;
    case Csr::kStimecmp: put(stimecmp_); break;
    case Csr::kSatp: put(satp_, takes_satp(merged(satp_)) ? low_bits(64) : 0); break;
    case Csr::kMedeleg: put(medeleg_, kDelegableExceptions); break;
    case Csr::kMideleg: put(mideleg_, kSupervisorInterrupts); break;
    case Csr::kMenvcfg: put(menvcfg_, (config_.hardware_rm ? kAdue : 0) | kStce); break;
    case Csr::kMcycle: cycle_offset_ = merged(clock_.now + cycle_offset_) - clock_.now; break;
    // The instruction that writes it does not count.
    case Csr::kMinstret:
      instret_offset_ = merged(retired_ + instret_offset_) - (retired_ + 1);
      break;
    default: break;
  }
  look_for_interrupts();
}

Csrs CsrFile::for_mmu() const {
  const auto has = [this](std::uint64_t flag) { return (status_ & flag) != 0; };
  return {satp_, privilege_, has(kMprv), mpp(), has(kSum), has(kMxr), (menvcfg_ & kAdue) != 0};
}

}  // namespace pagewave
