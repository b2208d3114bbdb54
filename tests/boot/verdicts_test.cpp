// What a boot says of a guest that is stuck or forgets a fence, of wrong Verilog, and of bad input.
#include "tb/io/files.h"
#include "tests/boot/guests.h"

namespace pagewave::test {
namespace {

using testing::AllOf;

TEST_F(Boot, ATrapLoopNamesTheTrapThatBeganIt) {
  EXPECT_THAT(failure_of(R"(void guest(void) { SET(mtvec, 0), RUN(".word 0x53"); })"),
              AllOf(HasSubstr("trap loop: fetch access fault"),
                    HasSubstr("began with: illegal instruction"), HasSubstr("no floating point"),
                    HasSubstr("(guest+0x")));
}

TEST_F(Boot, AHandlerThatMendsNothingIsATrapLoop) {
  EXPECT_THAT(failure_of(R"(
static void shrug(void) {}
void guest(void) { on_trap = shrug, start_paging(3, 0), drop_to(SUPERVISOR), AT(int, HEAP + 8) = 1; })"),
              AllOf(HasSubstr("trap loop: store page fault (cause 15, value 0x40000008)"),
                    HasSubstr("returns without mending it")));
}

TEST_F(Boot, ACallWithinTheHandlerDoesNotHideATrapLoop) {
  EXPECT_THAT(failure_of(R"(
static void serve(void) { SET(mepc, GET(mepc) + 4); }
void guest(void) {
  on_trap = serve, SET(medeleg, 1 << 5), drop_to(SUPERVISOR);
  RUN("la t0, 1f; csrw stvec, t0; lb zero, 64(zero); .align 2; 1: ecall; sret");
})"),
              HasSubstr("trap loop: load access fault"));
}

TEST_F(Boot, AHandlerThatLeavesByAJumpIsNoTrapLoop) {
  EXPECT_EQ(console_of(R"(
void guest(void) {
  RUN("la t0, 2f; csrw mtvec, t0; li t1, 30000; 1: ebreak; .align 2; 2: addi t1, t1, -1; bnez t1, 1b");
  print("done");
})"),
            "done");
}

TEST_F(Boot, ManyCallsFromOnePlaceAreNoTrapLoop) {
  EXPECT_EQ(console_of(R"(
static void serve(void) { SET(mepc, GET(mepc) + 4); }
void guest(void) { on_trap = serve; for (int i = 0; i < 30000; ++i) RUN("ecall"); print("done"); })"),
            "done");
}

TEST_F(Boot, AWaitThatNothingCanEndStops) {
  EXPECT_THAT(failure_of(R"(void guest(void) { SET(mie, 0xaaa), RUN("wfi"); })", "</dev/null"),
              AllOf(HasSubstr("endless wait: wfi at pc 0x8"), HasSubstr("(guest+0x")));
  EXPECT_THAT(failure_of("void guest(void) { for (;;) {} }"), HasSubstr("endless loop"));
  EXPECT_THAT(failure_of(R"(void guest(void) { SET(mie, 2), SET(mip, 2); for (;;) RUN("wfi"); })"),
              HasSubstr("endless wait"));
}

TEST_F(Boot, ALoopIsEndlessOnlyIfItsOwnInterruptsAreMasked) {
  const std::string source = R"(
static void tick(void) {
  static int ticks;
  if (++ticks == 10) print("woken"), power_off();
  AT(word, MTIMECMP) += 500000;
}
void guest(void) {
  on_trap = tick, AT(word, MTIMECMP) = 100, SET(mie, 0x80), SET(sstatus, SIE), drop_to(SUPERVISOR);
  for (;;) {}
})";
  // At 1 MHz, the ten ticks outlast the quarter of a second that a masked loop is given.
  EXPECT_EQ(console_of("#define SIE 2" + source, "--clock-mhz 1"), "woken");
  EXPECT_THAT(failure_of("#define SIE 0" + source, "--clock-mhz 1"),
              HasSubstr("250 ms with its interrupts masked"));
}

// It uses a page, does `change`, and uses the page again.
std::string after_change(const std::string& change,
                         const std::string& first = "AT(int, HEAP) = 1") {
  return R"(
static void mend(void) { RUN("sfence.vma"); }
void guest(void) {
  leaves[0] = PTE(frames[0], V | R | W), on_trap = mend, start_paging(3, 0), drop_to(SUPERVISOR);)" +
         first + "; " + change + "; AT(int, HEAP) = 2; }";
}

TEST_F(Boot, AGuestThatForgetsAFenceIsToldSo) {
  const std::string forgot = "the guest forgot a fence at pc 0x8";
  const std::string move = "leaves[0] = PTE(frames[1], V | R | W)";
  EXPECT_THAT(failure_of(after_change(move), "--check"),
              AllOf(HasSubstr(forgot), HasSubstr("the store at 0x40000000 went to")));
  EXPECT_THAT(failure_of(after_change("leaves[0] = 0"), "--check"), HasSubstr(forgot));
  EXPECT_THAT(failure_of(after_change("leaves[0] &= ~D"), "--check"),
              HasSubstr("after clearing M"));
  // A fence for another address, and one for another ASID.
  for (const char* fence : {"sfence.vma sp", "li t0, 5; sfence.vma zero, t0"})
    EXPECT_THAT(failure_of(after_change(fmt::format("{}; RUN(\"{}\")", move, fence)), "--check"),
                HasSubstr(forgot));
  // A pointer that only the walk cache holds.
  EXPECT_THAT(
      failure_of(after_change("middle[0] = 0", "leaves[1] = leaves[0], AT(int, HEAP + 4096) = 1"),
                 "--check --walk-cache 4"),
      HasSubstr(forgot));
  EXPECT_THAT(failure_of(after_change("frames[2][0] = leaves[0], middle[0] = PTE(frames[2], V)",
                                      "leaves[1] = leaves[0], AT(int, HEAP + 4096) = 1"),
                         "--check --walk-cache 4"),
              AllOf(HasSubstr(forgot), HasSubstr("an older table")));
  EXPECT_EQ(console_of(after_change(move + "; RUN(\"sfence.vma\")"), "--check"), "");
}

TEST_F(Boot, HarmlessStaleEntriesAreOnlyCounted) {
  build(after_change("leaves[0] &= ~A"));
  EXPECT_EQ(summary_of("--check")["hits_with_r_clear"], 1);
  build(after_change("leaves[0] |= W", "leaves[0] &= ~W, AT(int, HEAP)"));
  EXPECT_EQ(summary_of("--check")["needless_faults"], 1);
}

TEST_F(Boot, WrongVerilogIsStoppedAtItsFirstWrongAccess) {
  NEEDS_TOOL("verilator");
  std::string entry = read_file("the RTL", source_path("rtl/tlb_entry.sv"));
  const std::string right = "!covered";
  put_file("mine/tlb_entry.sv",
           entry.replace(entry.find(right), right.size(), "!(covered && !fence_by_page_i)"));
  const std::string options = "--rtl-dir mine --tlb-entries 4 ";
  const std::string message = failure_of(
      after_change(
          R"(leaves[0] = PTE(frames[1], V | R | W); __asm__ volatile("sfence.vma %0" : : "r"(HEAP)))"),
      options + "--check");
  EXPECT_THAT(message, AllOf(HasSubstr("the MMU is wrong at pc 0x8"),
                             HasSubstr("the store at 0x40000000 went to")));
  EXPECT_THAT(get_file("mismatch.vcd"), HasSubstr("rsp_paddr_o"));

  // The advice that it gives works.
  const std::size_t advice = message.find("--waves inside");
  ASSERT_NE(advice, std::string::npos);
  std::string waves = message.substr(advice, message.find(".\n", advice) - advice);
  EXPECT_EQ(boot(options + "--check " + waves.replace(waves.find("html"), 4, "vcd")).status, 1);
  EXPECT_NE(get_file("inside.vcd").find(" covered "), std::string::npos);
  EXPECT_THAT(boot(options + "--lockstep").err, HasSubstr("lockstep: first difference"));
}

TEST_F(Boot, WrongVerilogCannotPassByBeingLeftOut) {
  NEEDS_TOOL("verilator");
  build("void guest(void) {}");
  const std::string entry = read_file("the RTL", source_path("rtl/tlb_entry.sv"));
  put_file("mine/tlb_entry.sv", entry);
  put_file("mine/tlbway_chooser.sv", read_file("the RTL", source_path("rtl/tlb_way_chooser.sv")));
  EXPECT_THAT(boot("--rtl-dir mine --tlb-entries 4").err,
              AllOf(HasSubstr("does not use your tlbway_chooser.sv"),
                    HasSubstr("rtl      with your tlb_entry.sv\n")));
  EXPECT_THAT(summary_of("--rtl-dir mine --tlb-entries 4")["user_files"],
              ElementsAre("tlb_entry.sv"));
  EXPECT_THAT(
      refusal_of("boot kernel --rtl-dir mine --tlb-storage sram --tlb-ways 4 --tlb-latency 2"),
      HasSubstr("would use nothing in it"));
}

TEST_F(Boot, RefusesOptionsThatCouldDoNothing) {
  build("void guest(void) {}");
  put_file("disk.img", "too short");
  for (const auto& [options, mend] : std::initializer_list<std::pair<std::string, std::string>>{
           {"--policy clock", "the kernel chooses the victims"},
           {"--policy lru:batch=4", "batch is for the kernel"},
           {"--frames 8", "give --memory"},
           {"--policy lru --memory 1M --frames 300", "--frames"},
           {"--mode sv32", "the hart is RV64"},
           {"--page-size 8K", "the hart is RV64"},
           {"--refill software", "has a walker"},
           {"--save-drive out.img", "needs --drive"},
           {"--drive disk.img", "whole sectors"},
           {"--drive disk.img --waves disk.img", "already reads or writes"},
           {"--json=./kernel", "already reads or writes"},
           {"--waves-from fault:1", "needs --waves"},
           {"--waves w.vcd --waves-from eviction:1", "symbol:NAME"},
           {"--waves w.vcd --waves-from symbol:geust", "did you mean guest?"},
           {"--waves w.vcd --waves-from fault:1", "the run ended before that"},
           {"--switch-at cycle:5", "Add --engine"},
           {"--engine systemc --switch-at region", "all of it was on the fast engine"},
           {"--save-references r.pwt", "made no translated reference"},
           {"--bios kernel", "Drop --bios"},
           {"--headers include", "boots nothing"},
           {"--memory 64K", "Give more --memory"}}) {
    EXPECT_THAT(refusal_of("boot kernel " + options), HasSubstr(mend)) << options;
  }
}

TEST_F(Boot, RefusesFilesThatAreNoKernel) {
  build("void guest(void) {}");
  put_file("cut", get_file("kernel").substr(0, 300));
  put_file("Image", std::string(56, '\0') + "RSC\x05" + std::string(100, '\0'));
  EXPECT_THAT(refusal_of("boot cut"), HasSubstr("cut short or damaged"));
  EXPECT_THAT(refusal_of("boot guest.c"), HasSubstr("neither an ELF file nor a Linux image"));
  EXPECT_THAT(refusal_of("boot /bin/sh"), HasSubstr("not for RISC-V"));
  EXPECT_THAT(refusal_of("boot Image"), HasSubstr("Linux needs firmware"));
}

TEST_F(Boot, RefusesAKernelThatWasBuiltForAnotherTracker) {
  build("void guest(void) {}", "--policy aging --frames 8");
  EXPECT_EQ(boot("--policy aging --frames 8 --mode sv48").status, 0);
  for (const char* other : {"", "--policy lru --frames 8", "--policy aging --frames 9"})
    EXPECT_THAT(refusal_of(std::string("boot kernel ") + other), HasSubstr("built for a tracker"));
}

}  // namespace
}  // namespace pagewave::test
