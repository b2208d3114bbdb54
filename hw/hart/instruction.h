// The fields of a 32-bit RISC-V instruction.
#pragma once

#include "hw/arch/bits.h"

namespace pagewave {

enum class Opcode : std::uint8_t {
  kLoad = 0x03,
  kMiscMem = 0x0f,
  kOpImm = 0x13,
  kAuipc = 0x17,
  kOpImm32 = 0x1b,
  kStore = 0x23,
  kAmo = 0x2f,
  kOp = 0x33,
  kLui = 0x37,
  kOp32 = 0x3b,
  kBranch = 0x63,
  kJalr = 0x67,
  kJal = 0x6f,
  kSystem = 0x73,
};

// Copies bit `width - 1` into all the bits above it.
constexpr std::uint64_t sign_extend(std::uint64_t value, unsigned width) {
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(value << (64 - width)) >>
                                    (64 - width));
}

struct Instruction {
  std::uint32_t word = 0;

  constexpr std::uint32_t bits(unsigned high, unsigned low) const {
    return static_cast<std::uint32_t>(word >> low & low_bits(high - low + 1));
  }

  constexpr Opcode opcode() const { return static_cast<Opcode>(bits(6, 0)); }
  constexpr unsigned rd() const { return bits(11, 7); }
  constexpr unsigned rs1() const { return bits(19, 15); }
  constexpr unsigned rs2() const { return bits(24, 20); }
  constexpr unsigned funct3() const { return bits(14, 12); }
  constexpr unsigned funct7() const { return bits(31, 25); }

  // The immediate of each format.
  constexpr std::uint64_t i() const { return sign_extend(bits(31, 20), 12); }
  constexpr std::uint64_t s() const { return sign_extend(bits(31, 25) << 5 | bits(11, 7), 12); }
  constexpr std::uint64_t u() const { return sign_extend(bits(31, 12) << 12, 32); }
  constexpr std::uint64_t b() const {
    return sign_extend(bits(31, 31) << 12 | bits(7, 7) << 11 | bits(30, 25) << 5 | bits(11, 8) << 1,
                       13);
  }
  constexpr std::uint64_t j() const {
    return sign_extend(
        bits(31, 31) << 20 | bits(19, 12) << 12 | bits(20, 20) << 11 | bits(30, 21) << 1, 21);
  }
};

}  // namespace pagewave
