// Fetching and decoding, and the instructions that need only the registers.
#include "hw/hart/hart.h"

namespace pagewave {

void Hart::connect(HartPort& port) {
  port_ = &port;
  port_->set_csrs(csrs.for_mmu());
}

void Hart::start_at(VirtualAddress entry, const std::array<std::uint64_t, 3>& arguments) {
  constexpr std::size_t kA0 = 10;
  pc_ = raw(entry);
  std::copy(arguments.begin(), arguments.end(), x_.begin() + kA0);
}

[[gnu::flatten]] Hart::Event Hart::step() {
  event_ = Event::kNone;
  if (csrs.has_interrupt()) {
    raise(raw(csrs.most_urgent()), 0);
    trap_.is_interrupt = true;
  } else if (fetch()) {
    execute(is_compressed(fetched_) ? expansions_[fetched_] : Instruction{fetched_});
  }
  port_->pass_cycle();

  if (event_ == Event::kTrap) {
    take_trap();
  } else {
    pc_ = next_pc_;
    csrs.count_instruction();
  }
  return event_;
}

// An instruction is one or two parcels of 16 bits, and the second may be on another page.
bool Hart::fetch() {
  if (!fetch_parcel(pc_, fetched_)) return false;
  next_pc_ = pc_ + 2;
  if (is_compressed(fetched_)) return true;
  std::uint32_t high = 0;
  if (!fetch_parcel(next_pc_, high)) return false;
  fetched_ |= high << 16;
  next_pc_ += 2;
  return true;
}

bool Hart::fetch_parcel(std::uint64_t address, std::uint32_t& parcel) {
  const std::uint64_t word_at = address & ~low_bits(3);
  if (word_at != buffered_at_) {
    const CoreResponse response = port_->fetch(VirtualAddress{address});
    if (response.fault) {
      raise(response.cause, address);
      return false;
    }
    buffered_at_ = word_at;
    buffer_ = response.word;
  }
  parcel = static_cast<std::uint16_t>(buffer_ >> 8 * (address % 8));
  return true;
}

void Hart::execute(Instruction in) {
  const std::uint64_t a = x_[in.rs1()];
  const std::uint64_t b = x_[in.rs2()];
  const unsigned function = alu::function(in.funct7(), in.funct3());
  switch (in.opcode()) {
    case Opcode::kLui: return put(in.rd(), in.u());
    case Opcode::kAuipc: return put(in.rd(), pc_ + in.u());
    case Opcode::kOp: return put(in.rd(), alu::compute(function, a, b));
    case Opcode::kOp32: return put(in.rd(), alu::compute_word(function, a, b));
    case Opcode::kOpImm32: return put(in.rd(), alu::compute_word_immediate(in, a));
    case Opcode::kOpImm:
      if (in.rd() == 0) note_hint(in);
      return put(in.rd(), alu::compute_immediate(in, a));
    case Opcode::kJal: return jump(pc_ + in.j(), in.rd());
    case Opcode::kJalr:
      return in.funct3() == 0 ? jump((a + in.i()) & ~bit(0), in.rd()) : raise_illegal();
    case Opcode::kBranch: {
      const std::optional<bool> is_taken = alu::is_taken(in.funct3(), a, b);
      if (!is_taken) return raise_illegal();
      if (*is_taken) jump(pc_ + in.b());
      return;
    }
    case Opcode::kLoad: return execute_load(in);
    case Opcode::kStore: return execute_store(in);
    case Opcode::kAmo: return execute_atomic(in);
    case Opcode::kSystem: return execute_system(in);
    case Opcode::kMiscMem:
      // Accesses are in order, so a fence has nothing to do. fence.i must empty the buffer.
      if (in.funct3() == 1) buffered_at_ = kNowhere;
      if (in.funct3() > 1) raise_illegal();
      return;
  }
  raise_illegal();
}

void Hart::jump(std::uint64_t target, unsigned link) {
  put(link, next_pc_);
  next_pc_ = target;
  buffered_at_ = kNowhere;
  if (target == pc_ && link == 0) event_ = Event::kSpin;
}

void Hart::put(unsigned rd, alu::Result result) {
  if (!result) return raise_illegal();
  x_[rd] = *result;
  x_[0] = 0;
}

void Hart::raise(unsigned code, std::uint64_t value) {
  event_ = Event::kTrap;
  trap_ = {false, code, value, pc(), csrs.privilege()};
}

void Hart::raise_illegal() { raise(raw(Exception::kIllegalInstruction), fetched_); }

void Hart::take_trap() {
  pc_ = raw(csrs.enter(trap_));
  reserved_ = kNowhere;
  tell_mmu_of_csrs();
}

}  // namespace pagewave
