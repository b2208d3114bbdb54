#include "hw/hart/compressed.h"
#include "tests/boot/guests.h"

namespace pagewave::test {
namespace {

// Every form of every compressed instruction, with each bit of its immediate set in turn.
std::string compressible_lines() {
  std::string text;
  const auto each_bit = [&](const char* form, int lowest, int highest, bool is_signed) {
    for (int place = lowest; place <= highest; ++place) {
      const int value = is_signed && place == highest ? -(1 << place) : 1 << place;
      text += fmt::format(fmt::runtime(form), value) + "\n";
    }
  };
  each_bit("addi a1, sp, {}", 2, 9, false);
  each_bit("addi sp, sp, {}", 4, 9, true);
  each_bit("lui t1, ({} & 0xfffff)", 0, 5, true);
  each_bit("j . + {}", 1, 11, true);
  for (const char* form : {"lw a2, {}(s1)", "sw a5, {}(s0)"}) each_bit(form, 2, 6, false);
  for (const char* form : {"ld a2, {}(s1)", "sd a5, {}(s0)"}) each_bit(form, 3, 7, false);
  for (const char* form : {"lw t4, {}(sp)", "sw t5, {}(sp)"}) each_bit(form, 2, 7, false);
  for (const char* form : {"ld t4, {}(sp)", "sd t5, {}(sp)"}) each_bit(form, 3, 8, false);
  for (const char* form : {"beqz a3, . + {}", "bnez s1, . + {}"}) each_bit(form, 1, 8, true);
  for (const char* form : {"addi t2, t2, {}", "addiw s5, s5, {}", "li t6, {}", "andi a4, a4, {}"})
    each_bit(form, 0, 5, true);
  for (const char* form : {"slli s7, s7, {}", "srli a3, a3, {}", "srai s1, s1, {}"})
    each_bit(form, 0, 5, false);
  for (const char* name : {"sub", "xor", "or", "and", "subw", "addw"})
    text += fmt::format("{} a3, a3, s1\n", name);
  return text + "add t3, t3, s9\nadd t3, zero, s9\njr t1\njalr t1\nebreak\nnop\n";
}

TEST_F(Boot, CompressedInstructionsExpandAsTheAssemblerCompressesThem) {
  const std::string lines = compressible_lines();
  put_file("all.s", lines);
  const auto assembled = [](const std::string& isa) {
    const Outcome done =
        shell(fmt::format("riscv64-unknown-elf-as -mno-relax -march={} all.s && "
                          "riscv64-unknown-elf-objcopy -O binary a.out code",
                          isa));
    EXPECT_EQ(done.status, 0) << done.err;
    return get_file("code");
  };
  const std::string wide = assembled("rv64i");
  const std::string narrow = assembled("rv64ic");
  ASSERT_EQ(wide.size(),
            4 * static_cast<std::size_t>(std::count(lines.begin(), lines.end(), '\n')));
  ASSERT_EQ(narrow.size(), wide.size() / 2);
  for (std::size_t at = 0; at < narrow.size(); at += 2) {
    std::uint16_t parcel = 0;
    std::uint32_t word = 0;
    std::memcpy(&parcel, &narrow[at], sizeof parcel);
    std::memcpy(&word, &wide[2 * at], sizeof word);
    EXPECT_EQ(expansions()[parcel].word, word) << "line " << at / 2 + 1;
  }
}

constexpr const char* kArithmetic = R"(
static word sum, cell[3];
static void mix(word value) { sum = (sum << 7 | sum >> 57) * 31 + value; }
static word arithmetic(void) {
  static volatile word values[] = {0, 1, 2, 31, 63, -1, -7, 0x7fffffff, 0x80000000, 0xffffffff,
                                   1UL << 63, ~(1UL << 63), 0x123456789abcdef1};
  for (int i = 0; i < 13 * 13; ++i) {
    const word a = values[i / 13], b = values[i % 13];
    const long sa = a, sb = b;
    const unsigned wa = a, wb = b;
    const int ia = a, ib = b;
    mix(a + b), mix(a - b), mix(a * b), mix(a < b), mix(sa < sb), mix(a << (b & 63));
    mix(a >> (b & 63)), mix(sa >> (b & 63)), mix((int)(wa + wb)), mix((int)(wa - wb));
    mix((int)(wa * wb)), mix((int)(wa << (b & 31))), mix((int)(wa >> (b & 31))), mix(ia >> (b & 31));
    mix((unsigned __int128)a * b >> 64), mix((__int128)sa * sb >> 64), mix((__int128)sa * b >> 64);
    if (b != 0) mix(a / b), mix(a % b);
    if (b != 0 && sb != -1) mix(sa / sb), mix(sa % sb);
    if (wb != 0) mix((int)(wa / wb)), mix((int)(wa % wb));
    if (ib != 0 && ib != -1) mix(ia / ib), mix(ia % ib);
    cell[0] = a, mix(__atomic_fetch_add(cell, b, 0)), mix(__atomic_fetch_xor((int*)cell + 1, ib, 0));
    word seen = i % 2 ? cell[0] : b;
    mix(__atomic_compare_exchange_n(cell, &seen, a, 0, 0, 0)), mix(cell[0]);
    char* volatile askew = (char*)cell + i % 9;
    *(volatile word*)askew = a, mix(*(volatile int*)(askew + 3)), mix(*(volatile short*)(askew + 7));
  }
  return sum;
})";

TEST_F(Boot, ComputesAsTheHostDoes) {
  put_file("host.c", std::string("#include <stdio.h>\ntypedef unsigned long word;\n") +
                         kArithmetic + "int main(void) { printf(\"%lx \", arithmetic()); }");
  const Outcome host = shell("gcc -O0 -fno-strict-aliasing host.c -o host && ./host");
  ASSERT_EQ(host.status, 0) << host.err;
  EXPECT_EQ(console_of(std::string(kArithmetic) + "void guest(void) { show(arithmetic()); }"),
            host.out);
}

TEST_F(Boot, DividesByZeroAndOverflowsWithoutATrap) {
  EXPECT_EQ(console_of(R"(
#define TRY(op, a, b) ({ word r; __asm__(op " %0, %1, %2" : "=r"(r) : "r"(a), "r"(b)); show(r); })
void guest(void) {
  TRY("div", 7L, 0L), TRY("remu", 7L, 0L), TRY("div", 1UL << 63, -1L), TRY("rem", 1UL << 63, -1L);
  TRY("divw", 1L << 31, -1L), TRY("divuw", 7L, 1L << 32);
})"),
            "ffffffffffffffff 7 8000000000000000 0 ffffffff80000000 ffffffffffffffff ");
}

TEST_F(Boot, KeepsEachModeToItsOwnInstructions) {
  EXPECT_EQ(console_of(R"(
void guest(void) {
  RUN("ecall; ebreak; csrw mhartid, zero; csrr zero, 0x7ff; .word 0x53");
  SET(mcounteren, 2), SET(mstatus, 1 << 20), SET(sepc, 0);
  drop_to(SUPERVISOR);
  print("S "), RUN("ecall; mret; csrr zero, mstatus; sfence.vma; csrr zero, satp; rdcycle zero; rdtime zero");
  __asm__ volatile("la t0, 1f; csrw sepc, t0; sret; 1:" : : : "t0");
  print("U "), RUN("ecall; sret; wfi; rdtime zero");
})"),
            "b 3 2 2 2 S 9 2 2 2 2 2 U 8 2 2 2 ");
}

TEST_F(Boot, NamesTheHalfOfAnAccessThatFaults) {
  EXPECT_EQ(console_of(R"(
static void tell(void) { show(GET(mtval) - HEAP), step_over(); }
static void leave(void) { show(GET(mtval) - HEAP), show(GET(mepc) - HEAP), show(GET(mcause)), power_off(); }
void guest(void) {
  leaves[0] = PTE(frames[0], V | R | W | X);
  AT(short, (word)frames[0] + 4094) = 0x13;
  on_trap = tell, start_paging(3, 0), drop_to(SUPERVISOR);
  __asm__ volatile(".option push; .option norvc; ld zero, -4(%0); amoadd.d zero, zero, (%0); .option pop"
                   : : "r"(HEAP + 4096) : "memory");
  on_trap = leave;
  ((void (*)(void))(HEAP + 4094))();
})"),
            "1000 d 1000 f 1000 ffe c ");
}

TEST_F(Boot, TakesAnyModeOfSatpUnlessTheMmuIsFixed) {
  const std::string source = R"(
void guest(void) {
  for (word mode = 1; mode < 12; ++mode) SET(satp, 0), SET(satp, mode << 60), show(GET(satp) >> 60);
})";
  EXPECT_EQ(console_of(source), "0 0 0 0 0 0 0 8 9 a 0 ");
  EXPECT_EQ(console_of(source, "--mode sv48"), "0 0 0 0 0 0 0 0 9 0 0 ");
}

TEST_F(Boot, LeavesRAndMToTheKernelUnderRmTrap) {
  const std::string source = R"c(
void guest(void) {
  leaves[0] = PTE(frames[0], V | R | W);
  start_paging(3, A | D), drop_to(SUPERVISOR);
  __asm__ volatile("sb zero, 0(%0)" : : "r"(HEAP) : "memory");
  show(leaves[0] & (A | D));
})c";
  EXPECT_EQ(console_of(source), "c0 ");
  EXPECT_EQ(console_of(source, "--rm trap"), "f 0 ");
}

TEST_F(Boot, AnInstructionTakesACycleBesideItsRequests) {
  const auto cycles = [](const std::string& body, const std::string& options = "") {
    build(
        "void guest(void) { leaves[0] = PTE(frames[0], V | R | W | A | D); start_paging(3, A | D);"
        "drop_to(SUPERVISOR); AT(word, (word)stack); __asm__ volatile(\"lui t0, 0x40000; .align 3; "
        ".option norvc; nop; slti x0, x0, 1;" +
        body + "; slti x0, x0, 2\" : : : \"t0\"); }");
    return summary_of(options)["region"]["cycles"].get<int>();
  };
  // One word holds both instructions: its fetch is a hit of 5 cycles.
  EXPECT_EQ(cycles("nop"), 5 + 2);
  EXPECT_EQ(cycles("ld zero, (sp)"), 5 + 2 + 5);
  EXPECT_EQ(cycles("ld zero, (sp)", "--data-latency 3 --tlb-latency 2"), 8 + 2 + 8);
  EXPECT_EQ(cycles("ld zero, (t0)"), 5 + 2 + 5 + 2 + 3 * (30 + 3));
}

}  // namespace
}  // namespace pagewave::test
