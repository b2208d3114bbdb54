// Loads, stores and the A extension.
#include <utility>

#include "hw/hart/hart.h"

namespace pagewave {
namespace {

constexpr unsigned kLoadReserved = 2;
constexpr unsigned kStoreConditional = 3;

unsigned bytes_of(Instruction in) { return 1U << in.funct3() % 4; }

}  // namespace

// The MMU takes one aligned word at a time, so a misaligned access may be two requests.
// `value` is what to store, and after a load what was read. Returns false after a fault.
bool Hart::transfer(DataOp op, std::uint64_t address, unsigned bytes, std::uint64_t& value) {
  std::uint64_t loaded = 0;
  for (unsigned done = 0; done < bytes;) {
    const std::uint64_t at = address + done;
    const auto lane = static_cast<unsigned>(at % 8);
    const unsigned count = std::min(bytes - done, 8 - lane);
    const auto strobes = static_cast<std::uint8_t>(low_bits(count) << lane);
    const CoreResponse response = port_->access(
        {true, false, VirtualAddress{at}, op, strobes, value >> 8 * done << 8 * lane});
    if (response.fault) {
      raise(response.cause, at);
      return false;
    }
    loaded |= (response.word >> 8 * lane & low_bits(8 * count)) << 8 * done;
    done += count;
  }
  if (op != DataOp::kStore) value = loaded;
  return true;
}

void Hart::execute_load(Instruction in) {
  if (in.funct3() == 7) return raise_illegal();
  const bool is_signed = in.funct3() < 4;
  std::uint64_t value = 0;
  if (transfer(DataOp::kLoad, x_[in.rs1()] + in.i(), bytes_of(in), value))
    put(in.rd(), is_signed ? sign_extend(value, 8 * bytes_of(in)) : value);
}

void Hart::execute_store(Instruction in) {
  if (in.funct3() > 3) return raise_illegal();
  std::uint64_t value = x_[in.rs2()];
  transfer(DataOp::kStore, x_[in.rs1()] + in.s(), bytes_of(in), value);
}

// No other hart can come between the load and the store.
void Hart::execute_atomic(Instruction in) {
  const unsigned kind = in.bits(31, 27);
  const unsigned bytes = bytes_of(in);
  const std::uint64_t address = x_[in.rs1()];
  std::uint64_t operand = sign_extend(x_[in.rs2()], 8 * bytes);
  const bool only_loads = kind == kLoadReserved && in.rs2() == 0;
  if ((in.funct3() != 2 && in.funct3() != 3) ||
      (!only_loads && kind != kStoreConditional && !alu::combine(kind, 0, 0))) {
    return raise_illegal();
  }
  if (address % bytes != 0)
    return raise(raw(only_loads ? Exception::kMisalignedLoad : Exception::kMisalignedStore),
                 address);

  if (kind == kStoreConditional) {
    if (std::exchange(reserved_, kNowhere) != address) return put(in.rd(), 1);
    if (transfer(DataOp::kStore, address, bytes, operand)) put(in.rd(), 0);
    return;
  }
  std::uint64_t old = 0;
  if (!transfer(only_loads ? DataOp::kLoad : DataOp::kAmoLoad, address, bytes, old)) return;
  old = sign_extend(old, 8 * bytes);
  if (only_loads) reserved_ = address;
  std::uint64_t combined = alu::combine(kind, old, operand).value_or(0);
  if (only_loads || transfer(DataOp::kStore, address, bytes, combined)) put(in.rd(), old);
}

}  // namespace pagewave
