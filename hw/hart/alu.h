// The arithmetic of RV64IMA. Each function gives nothing for an encoding that is reserved.
#pragma once

#include <algorithm>
#include <optional>

#include "hw/hart/instruction.h"

namespace pagewave::alu {

using Result = std::optional<std::uint64_t>;

constexpr std::int64_t as_signed(std::uint64_t value) { return static_cast<std::int64_t>(value); }
constexpr unsigned function(unsigned funct7, unsigned funct3) { return funct7 << 3 | funct3; }

constexpr std::uint64_t high_product(std::uint64_t a, std::uint64_t b) {
  return static_cast<std::uint64_t>(static_cast<__uint128_t>(a) * b >> 64);
}

// What a negative `a` adds to the high half of a product with `b`, if it is taken as unsigned.
constexpr std::uint64_t excess(std::uint64_t a, std::uint64_t b) {
  return as_signed(a) < 0 ? b : 0;
}

// Division never traps. The host's would, for a divisor of 0 and for one of -1.
constexpr std::uint64_t quotient(std::uint64_t a, std::uint64_t b) {
  if (b == 0) return ~b;
  return as_signed(b) == -1 ? -a : static_cast<std::uint64_t>(as_signed(a) / as_signed(b));
}

constexpr std::uint64_t remainder(std::uint64_t a, std::uint64_t b) {
  if (b == 0) return a;
  return as_signed(b) == -1 ? 0 : static_cast<std::uint64_t>(as_signed(a) % as_signed(b));
}

constexpr Result compute(unsigned which, std::uint64_t a, std::uint64_t b) {
  switch (which) {
    case function(0, 0): return a + b;
    case function(0x20, 0): return a - b;
    case function(0, 1): return a << (b & 63);
    case function(0, 2): return as_signed(a) < as_signed(b);
    case function(0, 3): return a < b;
    case function(0, 4): return a ^ b;
    case function(0, 5): return a >> (b & 63);
    case function(0x20, 5): return static_cast<std::uint64_t>(as_signed(a) >> (b & 63));
    case function(0, 6): return a | b;
    case function(0, 7): return a & b;
    case function(1, 0): return a * b;
    case function(1, 1): return high_product(a, b) - excess(a, b) - excess(b, a);  // mulh
    case function(1, 2): return high_product(a, b) - excess(a, b);                 // mulhsu
    case function(1, 3): return high_product(a, b);                                // mulhu
    case function(1, 4): return quotient(a, b);
    case function(1, 5): return b == 0 ? ~b : a / b;
    case function(1, 6): return remainder(a, b);
    case function(1, 7): return b == 0 ? a : a % b;
    default: return std::nullopt;
  }
}

// The instructions that end in W: the same, on operands that are widened from 32 bits.
constexpr Result compute_word(unsigned which, std::uint64_t a, std::uint64_t b) {
  switch (which) {
    case function(0, 0):
    case function(0x20, 0):
    case function(1, 0): break;
    case function(0, 1):
    case function(0, 5): a &= low_bits(32), b &= 31; break;
    case function(0x20, 5): a = sign_extend(a, 32), b &= 31; break;
    case function(1, 4):
    case function(1, 6): a = sign_extend(a, 32), b = sign_extend(b, 32); break;
    case function(1, 5):
    case function(1, 7): a &= low_bits(32), b &= low_bits(32); break;
    default: return std::nullopt;
  }
  return sign_extend(compute(which, a, b).value_or(0), 32);
}

// With an immediate, only a shift has a funct7. Its low bit is the top of a 64-bit shift's amount.
constexpr Result compute_immediate(Instruction in, std::uint64_t a) {
  const bool shifts = in.funct3() % 4 == 1;
  return compute(function(shifts ? in.funct7() & ~1U : 0, in.funct3()), a, in.i());
}

constexpr Result compute_word_immediate(Instruction in, std::uint64_t a) {
  const unsigned funct7 = in.funct3() % 4 == 1 ? in.funct7() : 0;
  return funct7 == 1 ? std::nullopt : compute_word(function(funct7, in.funct3()), a, in.i());
}

constexpr std::optional<bool> is_taken(unsigned funct3, std::uint64_t a, std::uint64_t b) {
  switch (funct3) {
    case 0: return a == b;
    case 1: return a != b;
    case 4: return as_signed(a) < as_signed(b);
    case 5: return as_signed(a) >= as_signed(b);
    case 6: return a < b;
    case 7: return a >= b;
    default: return std::nullopt;
  }
}

// What an AMO stores. Sign extension keeps the order of 32-bit operands, signed or not.
constexpr Result combine(unsigned funct5, std::uint64_t old, std::uint64_t b) {
  switch (funct5) {
    case 0x00: return old + b;
    case 0x01: return b;
    case 0x04: return old ^ b;
    case 0x08: return old | b;
    case 0x0c: return old & b;
    case 0x10: return as_signed(old) < as_signed(b) ? old : b;
    case 0x14: return as_signed(old) > as_signed(b) ? old : b;
    case 0x18: return std::min(old, b);
    case 0x1c: return std::max(old, b);
    default: return std::nullopt;
  }
}

}  // namespace pagewave::alu
