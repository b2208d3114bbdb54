#include "hw/hart/compressed.h"

#include "hw/arch/types.h"

namespace pagewave {
namespace {

constexpr unsigned kRa = 1;
constexpr unsigned kSp = 2;
constexpr Instruction kReserved{};

// The formats of 32 bits.

Instruction r_type(Opcode opcode, unsigned funct7, unsigned funct3, unsigned rd, unsigned rs1,
                   unsigned rs2) {
  return {funct7 << 25 | rs2 << 20 | rs1 << 15 | funct3 << 12 | rd << 7 | raw(opcode)};
}

Instruction i_type(Opcode opcode, unsigned funct3, unsigned rd, unsigned rs1, std::uint32_t value) {
  return {value << 20 | r_type(opcode, 0, funct3, rd, rs1, 0).word};
}

Instruction store(unsigned funct3, unsigned base, unsigned source, std::uint32_t offset) {
  return r_type(Opcode::kStore, offset >> 5, funct3, offset & 31, base, source);
}

Instruction branch_on_zero(unsigned funct3, unsigned rs1, Instruction offset) {
  return r_type(Opcode::kBranch, offset.bits(12, 12) << 6 | offset.bits(10, 5), funct3,
                offset.bits(4, 1) << 1 | offset.bits(11, 11), rs1, 0);
}

Instruction plain_jump(Instruction offset) {
  return {offset.bits(20, 20) << 31 | offset.bits(10, 1) << 21 | offset.bits(11, 11) << 20 |
          offset.bits(19, 12) << 12 | raw(Opcode::kJal)};
}

// The fields of 16 bits.

// `places` says where each bit goes, from bit `high` of the instruction down, as the specification
// prints it.
std::uint32_t gather(Instruction c, unsigned high, std::initializer_list<unsigned> places) {
  std::uint32_t value = 0;
  for (const unsigned place : places) value |= (c.word >> high-- & 1) << place;
  return value;
}

std::uint32_t as_signed(std::uint32_t value, unsigned width) {
  return static_cast<std::uint32_t>(sign_extend(value, width));
}

std::uint32_t six_bits(Instruction c) { return c.bits(12, 12) << 5 | c.bits(6, 2); }
// Three bits name one of x8 to x15.
unsigned high_register(Instruction c) { return 8 + c.bits(9, 7); }
unsigned low_register(Instruction c) { return 8 + c.bits(4, 2); }

Instruction expand_quadrant_0(Instruction c) {
  const unsigned base = high_register(c);
  const unsigned data = low_register(c);
  const std::uint32_t on_stack = gather(c, 12, {5, 4, 9, 8, 7, 6, 2, 3});
  const std::uint32_t of_word = c.bits(12, 10) << 3 | gather(c, 6, {2, 6});
  const std::uint32_t of_double = c.bits(12, 10) << 3 | gather(c, 6, {7, 6});
  switch (c.bits(15, 13)) {
    case 0: return on_stack == 0 ? kReserved : i_type(Opcode::kOpImm, 0, data, kSp, on_stack);
    case 2: return i_type(Opcode::kLoad, 2, data, base, of_word);    // c.lw
    case 3: return i_type(Opcode::kLoad, 3, data, base, of_double);  // c.ld
    case 6: return store(2, base, data, of_word);                    // c.sw
    case 7: return store(3, base, data, of_double);                  // c.sd
    default: return kReserved;
  }
}

Instruction expand_arithmetic(Instruction c) {
  const unsigned rd = high_register(c);
  const unsigned rs2 = low_register(c);
  switch (c.bits(11, 10)) {
    case 0: return i_type(Opcode::kOpImm, 5, rd, rd, six_bits(c));                // c.srli
    case 1: return i_type(Opcode::kOpImm, 5, rd, rd, 0x400 | six_bits(c));        // c.srai
    case 2: return i_type(Opcode::kOpImm, 7, rd, rd, as_signed(six_bits(c), 6));  // c.andi
    default: break;
  }
  switch (c.bits(12, 12) << 2 | c.bits(6, 5)) {
    case 0: return r_type(Opcode::kOp, 0x20, 0, rd, rd, rs2);    // c.sub
    case 1: return r_type(Opcode::kOp, 0, 4, rd, rd, rs2);       // c.xor
    case 2: return r_type(Opcode::kOp, 0, 6, rd, rd, rs2);       // c.or
    case 3: return r_type(Opcode::kOp, 0, 7, rd, rd, rs2);       // c.and
    case 4: return r_type(Opcode::kOp32, 0x20, 0, rd, rd, rs2);  // c.subw
    case 5: return r_type(Opcode::kOp32, 0, 0, rd, rd, rs2);     // c.addw
    default: return kReserved;
  }
}

Instruction expand_quadrant_1(Instruction c) {
  const unsigned rd = c.rd();
  const std::uint32_t value = as_signed(six_bits(c), 6);
  const std::uint32_t of_stack = c.bits(12, 12) << 9 | gather(c, 6, {4, 6, 8, 7, 5});
  const std::uint32_t of_jump = gather(c, 12, {11, 4, 9, 8, 10, 6, 7, 3, 2, 1, 5});
  const std::uint32_t of_branch = gather(c, 12, {8, 4, 3}) | gather(c, 6, {7, 6, 2, 1, 5});
  switch (c.bits(15, 13)) {
    case 0: return i_type(Opcode::kOpImm, 0, rd, rd, value);                          // c.addi
    case 1: return rd == 0 ? kReserved : i_type(Opcode::kOpImm32, 0, rd, rd, value);  // c.addiw
    case 2: return i_type(Opcode::kOpImm, 0, rd, 0, value);                           // c.li
    case 3:  // c.addi16sp, c.lui
      if (value == 0) return kReserved;
      if (rd == kSp) return i_type(Opcode::kOpImm, 0, kSp, kSp, as_signed(of_stack, 10));
      return {value << 12 | rd << 7 | raw(Opcode::kLui)};
    case 4: return expand_arithmetic(c);
    case 5: return plain_jump({as_signed(of_jump, 12)});
    default: return branch_on_zero(c.bits(13, 13), high_register(c), {as_signed(of_branch, 9)});
  }
}

Instruction expand_move_or_jump(Instruction c) {
  const unsigned rd = c.rd();
  const unsigned rs2 = c.bits(6, 2);
  const bool adds = c.bits(12, 12) != 0;
  if (rs2 != 0) return r_type(Opcode::kOp, 0, 0, rd, adds ? rd : 0, rs2);  // c.add, c.mv
  if (rd != 0) return i_type(Opcode::kJalr, 0, adds ? kRa : 0, rd, 0);     // c.jalr, c.jr
  return adds ? i_type(Opcode::kSystem, 0, 0, 0, 1) : kReserved;           // c.ebreak
}

Instruction expand_quadrant_2(Instruction c) {
  const unsigned rd = c.rd();
  const auto load = [&](unsigned funct3, std::uint32_t offset) {
    return rd == 0 ? kReserved
                   : i_type(Opcode::kLoad, funct3, rd, kSp, c.bits(12, 12) << 5 | offset);
  };
  switch (c.bits(15, 13)) {
    case 0: return i_type(Opcode::kOpImm, 1, rd, rd, six_bits(c));  // c.slli
    case 2: return load(2, gather(c, 6, {4, 3, 2, 7, 6}));          // c.lwsp
    case 3: return load(3, gather(c, 6, {4, 3, 8, 7, 6}));          // c.ldsp
    case 4: return expand_move_or_jump(c);
    case 6: return store(2, kSp, c.bits(6, 2), gather(c, 12, {5, 4, 3, 2, 7, 6}));  // c.swsp
    case 7: return store(3, kSp, c.bits(6, 2), gather(c, 12, {5, 4, 3, 8, 7, 6}));  // c.sdsp
    default: return kReserved;
  }
}

}  // namespace

const Expansions& expansions() {
  static Expansions table;
  [[maybe_unused]] static const bool is_filled = [] {
    for (std::uint32_t parcel = 0; parcel < table.size(); parcel += 4) {
      table[parcel] = expand_quadrant_0({parcel});
      table[parcel + 1] = expand_quadrant_1({parcel + 1});
      table[parcel + 2] = expand_quadrant_2({parcel + 2});
    }
    return true;
  }();
  return table;
}

}  // namespace pagewave
