// The instructions that call, return, wait, fence and reach the CSRs.
#include "hw/arch/pagewave_region.h"
#include "hw/hart/hart.h"

namespace pagewave {
namespace {

constexpr std::uint32_t kEcall = 0x0000'0073;
constexpr std::uint32_t kEbreak = 0x0010'0073;
constexpr std::uint32_t kSret = 0x1020'0073;
constexpr std::uint32_t kWfi = 0x1050'0073;
constexpr std::uint32_t kMret = 0x3020'0073;
constexpr unsigned kSfenceVma = 0x09;  // its funct7

}  // namespace

[[gnu::noinline]] void Hart::execute_system(Instruction in) {
  if (in.funct3() != 0) return execute_csr(in);
  switch (in.word) {
    case kEcall: return raise(raw(Exception::kUserCall) + raw(csrs.privilege()), 0);
    case kEbreak: return raise(raw(Exception::kBreakpoint), pc_);
    case kSret: return return_from(Privilege::kSupervisor);
    case kMret: return return_from(Privilege::kMachine);
    case kWfi:
      if (!csrs.may_wait()) return raise_illegal();
      event_ = Event::kWait;
      return;
    default: break;
  }
  if (in.funct7() != kSfenceVma || in.rd() != 0 || !csrs.may_fence()) return raise_illegal();
  port_->fence({in.rs1() != 0, VirtualAddress{x_[in.rs1()]}, in.rs2() != 0,
                Asid{static_cast<std::uint16_t>(x_[in.rs2()])}});
  buffered_at_ = kNowhere;
}

void Hart::execute_csr(Instruction in) {
  enum Kind { kSwap = 1, kSet, kClear };
  const unsigned kind = in.funct3() % 4;
  const auto csr = static_cast<Csr>(in.bits(31, 20));
  const std::uint64_t operand = in.funct3() > 4 ? in.rs1() : x_[in.rs1()];
  const bool writes = kind == kSwap || in.rs1() != 0;
  const bool is_read_only = in.bits(31, 30) == 3;
  const alu::Result old = csrs.read(csr);
  if (kind == 0 || !old || (writes && is_read_only)) return raise_illegal();
  if (writes) {
    csrs.write(csr, kind == kClear ? 0 : operand, kind == kSwap ? low_bits(64) : operand);
    tell_mmu_of_csrs();
  }
  put(in.rd(), old);
}

void Hart::return_from(Privilege handler) {
  if (!csrs.may_return_from(handler)) return raise_illegal();
  next_pc_ = raw(csrs.leave(handler));
  event_ = Event::kReturn;
  reserved_ = kNowhere;
  tell_mmu_of_csrs();
}

void Hart::note_hint(Instruction in) {
  if (in.word == PAGEWAVE_REGION_BEGINS) event_ = Event::kRegionBegins;
  if (in.word == PAGEWAVE_REGION_ENDS) event_ = Event::kRegionEnds;
}

// The buffered word was fetched under the old ones.
void Hart::tell_mmu_of_csrs() {
  port_->set_csrs(csrs.for_mmu());
  buffered_at_ = kNowhere;
}

}  // namespace pagewave
