#include "tests/boot/guests.h"

namespace pagewave::test {
namespace {

TEST_F(Boot, TheFinisherGivesTheExitStatus) {
  EXPECT_THAT(failure_of("void guest(void) { AT(int, 0x100000) = 7 << 16 | 0x3333; }"),
              HasSubstr("reported a failure, with code 7"));
}

TEST_F(Boot, TohostPrintsAndExits) {
  const std::string source = R"(
volatile word tohost;
void guest(void) { tohost = 0x0101UL << 48 | 'x'; while (tohost != 0) {} tohost = CODE; for (;;) {} })";
  EXPECT_EQ(console_of("#define CODE 1" + source), "x");
  EXPECT_THAT(failure_of("#define CODE 11" + source), HasSubstr("with code 5"));
  EXPECT_THAT(failure_of("volatile word tohost; void guest(void) { tohost = 7; }"),
              HasSubstr("with code 3"));
}

TEST_F(Boot, NothingAnswersBetweenTheDevices) {
  EXPECT_EQ(console_of(R"c(void guest(void) { RUN("lb zero, 64(zero); sb zero, 64(zero)"); })c"),
            "5 7 ");
}

TEST_F(Boot, BothTimersEndAWaitOnTime) {
  EXPECT_EQ(console_of(R"(
static void ring(void) {
  show(GET(mcause) << 1 >> 1), show(GET(time) / 1000);
  AT(word, MTIMECMP) = -1, SET(0x14d, -1);
}
void guest(void) {
  on_trap = ring, SET(0x30a, 1UL << 63), SET(0x14d, 0x30 * 1000), AT(word, MTIMECMP) = 0x20 * 1000;
  SET(mie, 0xa0), SET(mstatus, 8), RUN("wfi");
  SET(0x14d, 0x30 * 1000), RUN("wfi");
})"),
            "7 20 5 30 ");
  // 48,000 ticks of 10 MHz are 4.8 million cycles.
  EXPECT_NEAR(summary_of()["idle_cycles"].get<double>(), 4.8e6, 5000);
}

TEST_F(Boot, TheUartLoopsBackAndThePlicCanBePolled) {
  EXPECT_EQ(console_of(R"(
void guest(void) {
  AT(int, PLIC + 40) = 1, AT(int, PLIC + 0x2000) = 1 << 10, AT(int, PLIC + 0x200000) = 7;
  AT(char, UART + 4) = 0x10, AT(char, UART + 1) = 1, AT(char, UART) = 'z', AT(char, UART + 4) = 0;
  show(GET(mip)), show(AT(int, PLIC + 0x200004)), show(AT(char, UART));
})",
                       "</dev/null"),
            "0 a 7a ");
}

constexpr const char* kEchoingShell = R"(
static void echo(void) {
  const int source = AT(int, PLIC + 0x200004);
  while (AT(char, UART + 5) & 1) {
    const char typed = AT(char, UART);
    if (typed == '!') power_off();
    print(typed == '\n' ? "\n> " : (char[]){(char)(typed - 32), 0});
  }
  AT(int, PLIC + 0x200004) = source;
}
void guest(void) {
  on_trap = echo, AT(int, PLIC + 40) = 1, AT(int, PLIC + 0x2000) = 1 << 10, AT(char, UART + 1) = 1;
  for (volatile int i = 0; i < 1000; ++i) {}
  print("hello\n> ");
  SET(mie, 0x800), SET(mstatus, 8);
  for (;;) RUN("wfi");
})";

TEST_F(Boot, InputComesByInterruptAndGivesTheSameCyclesEachTime) {
  put_file("input", "ab\ncd!");
  EXPECT_EQ(console_of(kEchoingShell, "<input"), "hello\n> AB\n> CD");
  const nlohmann::json first = summary_of("<input");
  EXPECT_EQ(first["interrupts"], 6);
  EXPECT_EQ(counters(first), counters(summary_of("--engine systemc --clock free <input")));
}

TEST_F(Boot, APromptPacesEvenASlowPipe) {
  build(kEchoingShell);
  const std::string command = " | pagewave boot kernel --prompt '> ' --json";
  const Outcome quick = shell("printf 'ab\\ncd'" + command);
  const Outcome slow = shell("(printf a; sleep 0.3; echo b; sleep 0.3; echo cd)" + command);
  EXPECT_EQ(quick.status, 0);
  EXPECT_EQ(quick.out, "hello\n> AB\n> CD\n> ");
  EXPECT_EQ(nlohmann::json::parse(quick.err)["ending"], "end_of_input");
  EXPECT_EQ(quick.err, slow.err);
}

TEST_F(Boot, StopsAtATextOrALimit) {
  build(kEchoingShell);
  const Outcome stopped = boot("--stop-at ell </dev/null");
  EXPECT_EQ(stopped.status, 0);
  EXPECT_EQ(stopped.out, "hell");
  EXPECT_EQ(boot("--limit 777 --json=s.json </dev/null").status, 1);
  EXPECT_EQ(nlohmann::json::parse(get_file("s.json"))["instructions"], 777);
  const Outcome unseen = boot("--limit 777 --stop-at ell </dev/null");
  EXPECT_EQ(unseen.status, 1);
  EXPECT_THAT(unseen.err, HasSubstr("--limit was reached before the guest printed 'ell'"));
}

TEST_F(Boot, CtrlCLeavesTheTerminalAsItWas) {
  build(kEchoingShell);
  const Outcome outcome =
      shell("python3 '" + source_path("tests/boot/at_terminal.py") + "' pagewave boot kernel");
  EXPECT_EQ(outcome.out,
            "keys came at once, with no echo\nsummary\nstatus 130\nterminal as it was\n")
      << outcome.err;
}

constexpr const char* kDriver = R"(
#define VIRTIO(offset) AT(unsigned, 0x10001000 + (offset))
static volatile struct { word address; unsigned bytes; unsigned short flags, next; } table[4];
static volatile unsigned short offered[8];
static volatile unsigned used[16];
static volatile word header[2];
static volatile char status, sector[512];
static void transfer(word writes, word number, word buffer) {
  header[0] = writes, header[1] = number;
  table[0].address = (word)header, table[0].bytes = 16, table[0].flags = 1, table[0].next = 1;
  table[1].address = buffer, table[1].bytes = 512, table[1].flags = writes ? 1 : 3, table[1].next = 2;
  table[2].address = (word)&status, table[2].bytes = 1, table[2].flags = 2;
  ++offered[1], VIRTIO(0x50) = 0, RUN("wfi");
  const int source = AT(int, PLIC + 0x200004);
  VIRTIO(0x64) = 1, AT(int, PLIC + 0x200004) = source;
  show(status);
}
static void start_drive(void) {
  AT(int, PLIC + 4) = 1, AT(int, PLIC + 0x2000) = 2, SET(mie, 0x800);
  VIRTIO(0x38) = 4, VIRTIO(0x80) = (word)table, VIRTIO(0x90) = (word)offered, VIRTIO(0xa0) = (word)used;
  VIRTIO(0x44) = 1, VIRTIO(0x70) = 15;
})";

TEST_F(Boot, TheDriveChangesOnlyWhenItIsSaved) {
  const std::string image = std::string(512, 'a') + std::string(512, 'b');
  put_file("disk.img", image);
  EXPECT_EQ(console_of(std::string(kDriver) + R"(
void guest(void) {
  start_drive(), show(VIRTIO(0x100));
  transfer(0, 1, (word)sector), show(sector[511]);
  sector[0] = 'c', transfer(1, 0, (word)sector), transfer(0, 2, (word)sector);
})",
                       "--drive disk.img"),
            "2 0 62 0 1 ");
  EXPECT_EQ(get_file("disk.img"), image);

  // A sector is an eighth of the page that --disk-latency is for.
  const nlohmann::json summary =
      summary_of("--drive disk.img --save-drive disk.img --disk-latency 800us");
  EXPECT_NEAR(summary["idle_cycles"].get<double>(), 3 * 100'000, 100);
  EXPECT_EQ(summary["drive_writes"], 1);
  EXPECT_EQ(get_file("disk.img"), "c" + std::string(1023, 'b'));
}

TEST_F(Boot, TheDriveIsSavedThoughTheConsoleCannotBeWritten) {
  put_file("disk.img", std::string(512, 'a'));
  build(std::string(kDriver) + "void guest(void) { start_drive(), transfer(1, 0, (word)sector); }");
  EXPECT_THAT(refusal_of("boot kernel --drive disk.img --save-drive out.img >/dev/full"),
              HasSubstr("cannot write standard output"));
  EXPECT_EQ(get_file("out.img"), std::string(512, '\0'));
}

TEST_F(Boot, TheDriveRefusesAVirtualAddress) {
  put_file("disk.img", std::string(512, 'a'));
  EXPECT_THAT(
      failure_of(std::string(kDriver) + "void guest(void) { start_drive(), transfer(0, 0, HEAP); }",
                 "--drive disk.img"),
      HasSubstr("512 bytes at 0x40000000, which is not in RAM"));
}

TEST_F(Boot, TheDeviceTreeHasTheCommandLineAndTheInitrd) {
  put_file("initrd", "files");
  // At reset a1 holds the tree, and the start-up code leaves it there.
  const std::string tree = console_of(R"(
void guest(void) {
  register const char* a1 __asm__("a1");
  const char* tree = a1;
  for (int at = 0; at < tree[6] * 256 + tree[7]; ++at) AT(char, UART) = tree[at];
  print((char*)0x80000000 + (16 << 20) - 4096);
})",
                                      "--memory 16M --append 'quiet x=1' --initrd initrd");
  EXPECT_THAT(tree, testing::StartsWith("\xd0\x0d\xfe\xed"));
  EXPECT_THAT(tree, HasSubstr("quiet x=1"));
  EXPECT_THAT(tree,
              HasSubstr(std::string("\0\0\0\0\x80\xff\xf0\x05", 8)));  // where the initrd ends
  EXPECT_THAT(tree, testing::EndsWith("files"));
}

}  // namespace
}  // namespace pagewave::test
