// The logs of other simulators.
#include "tests/support/support.h"
#include "tests/support/trace_text.h"

namespace pagewave::test {
namespace {

using testing::StartsWith;

TEST(SpikeLog, CommitIsAFetchThenItsAccessesAndNeverARegister) {
  EXPECT_EQ(
      table_read(
          "core   0: 0x80000000 (0x00001517) auipc   a0, 0x1\n"
          "core   0: 3 0x80000000 (0x00001517) x10 0x80001000\n"
          "core   0: 3 0x80000004 (0x00052583) x11 0x00009000 mem 0x80001000\n"
          "core   0: exception trap_illegal_instruction, epc 0x80000008\n"
          "core   0: 3 0x80000008 (0x00b5262f) x12 0x5 mem 0x80002000 mem 0x80002000 0x0000000a\n"),
      "f80000000 f80000004 l80001000 f80000008 l80002000 s80002000 | lines of disassembly and "
      "traps skipped: 2");
  EXPECT_EQ(table_read("3 0x00001000 (0x00052583) x11 0x00000000 mem 0x00005000\n"), "f1000 l5000");
}

TEST(SpikeLog, SizesComeFromTheInstructionAndTheValue) {
  const auto pieces = [](const std::string& rest) {
    return table_read("core   0: 3 0x0000000000000ffe " + rest + "\n", {{"split", "1"}});
  };
  EXPECT_THAT(pieces("(0x00053583) x11 0x0 mem 0x4ffc"),
              StartsWith("fffe f1000 l4ffc l5000 |"));                                       // ld
  EXPECT_THAT(pieces("(0x00052583) x11 0x0 mem 0x4ffc"), StartsWith("fffe f1000 l4ffc |"));  // lw
  EXPECT_THAT(pieces("(0x610c) x11 0x0 mem 0x4ffc"), StartsWith("fffe l4ffc l5000 |"));      // c.ld
  EXPECT_THAT(pieces("(0xc10c) mem 0x4ffd 0x00000001"), StartsWith("fffe s4ffd s5000 |"));   // c.sw
}

TEST(SpikeLog, WithoutCommitsOrCutShortIsRefused) {
  EXPECT_THAT(table_read("core   0: 0x80000000 (0x00052583) lw a1, 0(a0)\n"),
              HasSubstr("--log-commits"));
  const std::string good = "core   0: 3 0x80000000 (0x00000013)\n";
  EXPECT_THAT(table_read(good + "core   0: 3 0x80000004 (0x00052583) x11 0x0 mem\n"),
              HasSubstr("line 2"));
  EXPECT_THAT(table_read(good + "core   0: 3 0x8000\n"), HasSubstr("line 2"));
  EXPECT_THAT(table_read(good, {{"radix", "10"}}), HasSubstr("Drop --radix"));
}

TEST(Gem5Log, OnlyTheCpusOwnAccessesCount) {
  EXPECT_EQ(
      table_read(
          "gem5 Simulator System.\n"
          "  500: system.cpu.icache: access for ReadReq [400:43f] IF miss\n"
          "  500: system.cpu.icache: createMissPacket: created ReadCleanReq [400:43f] IF\n"
          "  900: system.l2: access for ReadCleanReq [400:43f] IF miss\n"
          " 2000: system.cpu.dtb_walker_cache: access for ReadReq [7000:7007] miss\n"
          " 3000: system.cpu.dcache: access\u00a0for WriteReq [91008:9100f] hit state: e (M)\n"
          " 4000: system.cpu.dcache: access for SoftPFReq [92000:92000] miss\n"),
      "f400 s91008 | physical addresses, as one process, from system.cpu.dcache, system.cpu.icache"
      " | accesses of other caches, prefetches and flushes skipped: 3"
      " | lines with no access skipped: 2");
  EXPECT_THAT(
      table_read(
          "1: a.dcache: access for ReadReq [8:f] miss\n2: a.dcache: access for ReadReq [8\n"),
      HasSubstr("line 2"));
}

TEST(DynamorioLog, EachDialectIsRead) {
  const std::string simple =
      "0x401000:  3, mov\n0x7ff0:  8, r\n0x401003:  1, push\n0x7fe8:  8, w\n";
  for (const std::string heading :
       {"Format: <data address>: <data size>, <(r)ead/(w)rite/opcode>\n", ""})
    EXPECT_THAT(table_read(heading + simple),
                StartsWith("f401000 l7ff0 f401003 s7fe8 | it has only the fetches"));
  EXPECT_EQ(table_read("Format: <instr address>,<(r)ead/(w)rite>,<data size>,<data address>\n"
                       "0x401000,w,8,0x7ff0\n"),
            "s7ff0 | it has no fetches");
  EXPECT_EQ(table_read("Format: <instr address>,<opcode>\n0x401000,add\n"),
            "f401000 | it has only fetches");
  EXPECT_THAT(table_read("Output format:\n"
                         "  1  0: W0.T77 <marker: version 6>\n"
                         "  8  1: W0.T77 ifetch  3 byte(s) @ 0x401000 48 89 e7  mov %rsp, %rdi\n"
                         "  9  1: W0.T77 write   8 byte(s) @ 0x7ff0 by PC 0x401000\n"
                         " 10  1: W0.T77 pref-r-L1 1 byte(s) @ 0x9000 by PC 0x401000\n"),
              StartsWith("f401000 s7ff0 |"));
  EXPECT_THAT(table_read(simple + "0x7fe8:  8\n"), HasSubstr("line 5"));
}

TEST(ToolLogs, OneLineOfAProgramsOutputDecidesNothing) {
  for (const std::string output : {"read 16 byte(s) @ 0x1000\n", "cpu: access for ReadReq [0:7]\n"})
    EXPECT_THAT(table_read("==7== Lackey\n" + output + "I  0400,8\n S 1ff8,8\n"),
                StartsWith("f400 s1ff8 |"));
}

}  // namespace
}  // namespace pagewave::test
