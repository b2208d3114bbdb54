// `pagewave record`, on small programs whose references are known.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

void put_script(const std::string& name, const std::string& script) {
  put_file("bin/" + name, "#!/bin/sh\n" + script + "\n");
  std::filesystem::permissions(scratch() / "bin" / name, std::filesystem::perms::owner_all);
}

void expect_no_trace(const std::string& arguments, const std::string& words,
                     const std::string& environment = "") {
  put_file("kept.gz", "an earlier trace");
  const Outcome outcome = shell(environment + " pagewave record -o kept.gz " + arguments);
  EXPECT_EQ(outcome.status, 2) << arguments;
  EXPECT_THAT(outcome.err, HasSubstr(words));
  EXPECT_TRUE(get_file("kept.gz") == "an earlier trace");
  EXPECT_EQ(shell("ls -A | grep kept").out, "kept.gz\n");
}

// Builds ./program, whose `area` is 4,096 pages at 0x40000000.
void compile(const std::string& body, const std::string& functions = "") {
  put_file("program.c", R"(#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>
#define area ((char*)0x40000000)
)" + functions + R"(
int main(int count, char** words) {
  mmap(area, 4096 * 4096, PROT_READ | PROT_WRITE | PROT_EXEC,
       MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
)" + body + "\n}\n");
  const Outcome built = shell("cc -O1 -w -static -pthread program.c -o program");
  ASSERT_EQ(built.status, 0) << built.err;
}

// Records into t.gz, and returns the trace's lines that lie in `area`.
std::string lines_in_area(const std::string& arguments = "-- ./program",
                          const std::string& environment = "") {
  const Outcome outcome = shell(environment + " pagewave record -o t.gz " + arguments +
                                " && zcat t.gz | sed -n '/ 40......,/p'");
  EXPECT_EQ(outcome.status, 0) << arguments << "\n" << outcome.err;
  return outcome.out;
}

std::ptrdiff_t count_lines(const std::string& text) {
  return std::count(text.begin(), text.end(), '\n');
}

constexpr std::array kRecorders = {"--recorder own ", "--recorder lackey "};

#define NEEDS_VALGRIND_AND_CC() \
  NEEDS_TOOL("valgrind");       \
  NEEDS_TOOL("cc")

TEST(Record, TracesAProgramAndLeavesItItsOutput) {
  NEEDS_TOOL("valgrind");
  EXPECT_EQ(output_of("record -o t.zst -- echo '$HOME; -n'"), "$HOME; -n\n");
  const auto result = run("t.zst --engine fast");
  EXPECT_GT(result["references"], 10'000);
  EXPECT_EQ(result["traces"][0]["read_as"], "lackey, zstd");
  output_of("record -o t.gz --no-fetch --skip 5 --limit 700 -- sleep 999");
  EXPECT_EQ(run("t.gz")["references"], 700);
  EXPECT_THAT(refusal_of("record -o t.gz -- no-such-program"), HasSubstr("nothing was recorded"));
  EXPECT_EQ(run("t.gz")["references"], 700);
}

TEST(Record, FallsBackOnLackeyAndSaysSo) {
  NEEDS_TOOL("valgrind");
  const std::string record = "PKG_CONFIG_LIBDIR=/nowhere pagewave record -o t.pwt --limit 9 ";
  EXPECT_THAT(shell(record + "-- true").err,
              testing::AllOf(HasSubstr("Using lackey"), HasSubstr("Recorded 9")));
  EXPECT_EQ(shell(record + "--recorder own -- true").status, 2);
}

TEST(Record, BlamesValgrindForItsOwnCrash) {
  put_script("valgrind", R"(for word; do case $word in --log-fd=*) log=${word#*=};; esac; done
printf 'I  0400,3\nLackey: Assertion failed.\nhost stacktrace:\n' >/dev/fd/$log; exit 1)");
  expect_no_trace("-- true", "Valgrind itself crashed", "PATH=$PWD/bin:$PATH");
}

TEST(Record, KeepsOnlyTheProgramThatAWrapperBecomes) {
  NEEDS_TOOL("valgrind");
  const auto references = [](const std::string& command) {
    EXPECT_THAT(shell("pagewave record -o t.gz " + command).err, HasSubstr("/echo; "));
    return run("t.gz --engine fast")["references"].get<double>();
  };
  const double alone = references("--no-fetch -- /bin/echo");
  put_script("wrapper", "ls / >/dev/null; exec env -i X=1 /bin/echo");
  // An empty environment makes echo shorter. With the shell or env, the trace would be longer.
  EXPECT_LT(references("--no-fetch -- bin/wrapper"), alone);
  EXPECT_EQ(references("--limit 50 -- env /bin/echo"), 50);
}

TEST(Record, NeitherTracesNorAwaitsChildren) {
  NEEDS_TOOL("valgrind");
  // The child can end only after record has.
  put_script("starter", "ls; cat gate >/dev/null &");
  const Outcome outcome =
      shell("mkfifo gate; pagewave record -o t.gz -- bin/starter && echo >gate");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("/ls, are not in the trace"));
}

TEST(Record, OwnToolSeesTheInstructionsThatLackeySees) {
  NEEDS_VALGRIND_AND_CC();
  compile("for (volatile int* at = (int*)area; at < (int*)area + 99; ++at) at[1] += *at;");
  const auto seen_by = [](const std::string& recorder) {
    const std::string accesses = lines_in_area(recorder + "-- ./program");
    return accesses + shell("zcat t.gz | grep -c ^I").out;
  };
  const std::string seen_by_lackey = seen_by("--recorder lackey ");
  EXPECT_EQ(seen_by("--recorder own "), seen_by_lackey);
  output_of("record -o t.pwt -- ./program");
  EXPECT_EQ(run("t.pwt --engine fast")["references"], run("t.gz --engine fast")["references"]);
}

TEST(Record, KeepsLoadsWhoseResultIsUnusedWhateverValgrindIsTold) {
  NEEDS_VALGRIND_AND_CC();
  compile(R"(for (int page = 0; page < 4096; page += 2) {
    ((volatile char*)area)[page * 4096];
    ((volatile char*)area)[page * 4096 + 4096];
  })");
  put_file(".valgrindrc", "--px-file-backed=sp-at-mem-access --vex-iropt-level=2\n");
  const std::string options =
      "VALGRIND_OPTS='-q --px-default=sp-at-mem-access --trace-syscalls=yes --log-file=log'";
  for (const std::string recorder : kRecorders) {
    EXPECT_EQ(count_lines(lines_in_area(recorder + "-- ./program")), 4096);
    EXPECT_EQ(count_lines(lines_in_area(recorder + "-- ./program", options)), 4096);
  }
}

TEST(Record, LeavesOutAnAccessThatFaults) {
  NEEDS_VALGRIND_AND_CC();
  compile("*(volatile char*)area = 1; munmap(area, 4096); *(volatile char*)(area + 8) = 1;");
  EXPECT_EQ(lines_in_area(), " S 40000000,1\n");
}

#ifdef __x86_64__
TEST(Record, KeepsLoadsThatCannotChangeTheResult) {
  NEEDS_VALGRIND_AND_CC();
  compile(R"c(asm volatile("xor %%eax, %%eax; and (%0), %%eax; testl $0, 4(%0); orl $-1, 8(%0)"
                           : : "r"(area) : "rax", "cc", "memory");)c");
  for (const std::string recorder : kRecorders) {
    EXPECT_EQ(lines_in_area(recorder + "-- ./program"),
              " L 40000000,4\n L 40000004,4\n M 40000008,4\n");
  }
}

TEST(Record, HasNoFetchThatNeverRan) {
  NEEDS_VALGRIND_AND_CC();
  // As for `a && b`, two branches go to one place. The first is taken.
  compile(R"(static const char code[] = {
    0x85, 0xff, 0x74, 0x07,  // test %edi, %edi; je end
    0x85, 0xf6, 0x74, 0x03,  // test %esi, %esi; je end
    0xff, 0xc0, 0xc3,        // inc %eax; ret
    0xeb, 0x00, 0xc3};       // end: jmp next; next: ret
  for (int at = 0; at < sizeof code; ++at) area[at] = code[at];
  ((void (*)(int, int))area)(0, 1);)");
  for (const std::string recorder : kRecorders) {
    EXPECT_THAT(lines_in_area(recorder + "-- ./program", "VALGRIND_OPTS=--vex-guest-chase=yes"),
                testing::EndsWith("I  40000000,2\nI  40000002,2\nI  4000000b,2\nI  4000000d,1\n"));
  }
}

TEST(Record, HasNoAccessThatAMaskTurnsOff) {
  NEEDS_VALGRIND_AND_CC();
  if (!__builtin_cpu_supports("avx")) GTEST_SKIP() << "Valgrind has xsave only with AVX";
  compile(R"c(volatile int mask = 0;
  asm volatile("xsave (%0)" : : "r"(area), "a"(mask), "d"(mask) : "memory");)c");
  EXPECT_THAT(lines_in_area(), Not(HasSubstr(" 40000000,")));
}
#endif

TEST(Record, HasAReferenceForEachPageThatASystemCallCovers) {
  NEEDS_VALGRIND_AND_CC();
  compile(R"(read(open("/dev/zero", O_RDONLY), area + 4000, 5000);
  write(creat("copy", 0600), area + 4095, 2);
  read(open("copy", O_RDONLY), area, 9999);
  read(-1, area, 9999);)");
  EXPECT_EQ(lines_in_area(),
            " S 40000fa0,96\n S 40001000,4096\n S 40002000,808\n"
            " L 40000fff,1\n L 40001000,1\n"
            " S 40000000,2\n");
  output_of("record -o t.pwt -- dd if=/dev/zero of=/dev/null bs=16M count=1");
  EXPECT_GT(faults("t.pwt --engine fast --frames 8192"), 4096U);
}

TEST(Record, FollowsASystemCallsStringToItsEndOrToABadPage) {
  NEEDS_VALGRIND_AND_CC();
  compile(R"(*(volatile int*)(area + 4094) = 0x616161;
  access(area + 4094, F_OK);
  *(volatile char*)(area + 8191) = 'a';
  mprotect(area + 8192, 4096, PROT_NONE);
  access(area + 8191, F_OK);
  access((char*)8, F_OK);
  writev(1, (void*)8, 1);
  sendmsg(1, (void*)8, 0);)");
  EXPECT_EQ(lines_in_area(),
            " S 40000ffe,4\n L 40000ffe,2\n L 40001000,2\n S 40001fff,1\n L 40001fff,1\n");
}

TEST(Record, HasOnlyTheBytesThatASystemCallMoved) {
  NEEDS_VALGRIND_AND_CC();
  compile(R"(int ends[2];
  struct iovec pieces[] = {{area, 10}, {area + 8192, 1 << 20}};
  struct msghdr message = {.msg_iov = pieces, .msg_iovlen = 1};
  pipe2(ends, O_NONBLOCK);
  fcntl(ends[1], F_SETPIPE_SZ, 4096);
  write(ends[1], area, 1 << 20);
  write(ends[1], area, 1 << 20);  // the pipe is full
  readv(ends[0], pieces, 2);
  writev(ends[1], pieces, 2);
  socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
  sendmsg(ends[0], &message, 0);
  recv(ends[1], area, 1 << 20, 0);)");
  EXPECT_EQ(lines_in_area(),
            " L 40000000,4096\n"
            " S 40000000,10\n S 40002000,4086\n"
            " L 40000000,10\n L 40002000,4086\n"
            " L 40000000,10\n"
            " S 40000000,10\n");
}

TEST(Record, SaysWhatLackeyLeavesOut) {
  NEEDS_VALGRIND_AND_CC();
  compile("");
  const std::string record = "pagewave record -o t.gz --limit 9 ";
  const auto says_so = HasSubstr("leaves out the memory that system calls");
  EXPECT_THAT(shell(record + "--recorder lackey -- ./program").err, says_so);
  EXPECT_THAT(shell("PKG_CONFIG_LIBDIR=/nowhere " + record + "-- ./program").err, says_so);
  EXPECT_THAT(shell(record + "-- ./program").err, Not(says_so));
}

TEST(Record, FollowsAnExecWhateverBecameOfTheDescriptors) {
  NEEDS_VALGRIND_AND_CC();
  // Each exec does the next thing to the descriptors. The last program makes one store.
  compile(R"(if (count == 1) return *(volatile char*)area = 0;
  const int own_file = words[1][0] == 'r' ? creat("own", 0600) : -1;
  if (words[1][0] == 'a') close_range(0, ~0U, 0);
  for (int descriptor = 3; descriptor < 200; ++descriptor) {
    if (words[1][0] == 'c') close(descriptor);
    if (words[1][0] == 'm') fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    if (words[1][0] == 'r' && descriptor > 7) dup2(own_file, descriptor);
  }
  words[1] = words[0];
  execv(words[0], words + 1);)");
  for (const std::string recorder : kRecorders) {
    for (const char* steps : {"close", "replace mark all"})
      EXPECT_EQ(lines_in_area(recorder + "-- ./program " + steps), " S 40000000,1\n") << steps;
    EXPECT_EQ(get_file("own"), "");
  }
}

TEST(Record, TellsASignalFromAnExitStatus) {
  NEEDS_VALGRIND_AND_CC();
  compile("if (count > 1) abort(); return 134;");
  for (const std::string recorder : kRecorders) {
    const Outcome killed = shell("pagewave record -o t.gz " + recorder + "-- ./program abort");
    EXPECT_EQ(killed.status, 0);
    EXPECT_THAT(killed.err, HasSubstr("killed by signal 6 (Aborted)"));
    EXPECT_THAT(shell("pagewave record -o t.gz " + recorder + "-- ./program").err,
                HasSubstr("; it exited with status 134.\n"));
  }
}

TEST(Record, RefusesATraceThatValgrindDidNotFinish) {
  NEEDS_VALGRIND_AND_CC();
  compile("const int self = getpid(); if (fork() == 0) return kill(self, SIGKILL); pause();");
  for (const std::string recorder : kRecorders)
    expect_no_trace(recorder + "-- ./program", "Valgrind stopped before the end of ./program");
}

TEST(Record, PassesOnValgrindsWarnings) {
  NEEDS_VALGRIND_AND_CC();
  compile("syscall(9999);");
  EXPECT_THAT(shell("pagewave record -o t.gz -- ./program").err, HasSubstr("syscall: 9999"));
}

#ifdef __x86_64__
// Its argument, if any, is the status with which it exits on SIGILL.
void compile_with_instruction(const std::string& bytes) {
  compile(R"(if (count > 1) status = atoi(words[1]), signal(SIGILL, leave);
  asm volatile(".byte )" +
              bytes + "\");",
          "int status; void leave(int signal) { _exit(status); }");
}

// No x86-64 decodes this, so unlike AVX-512 no later Valgrind will.
constexpr const char* kUnknownInstruction = "0x06";

TEST(Record, RefusesAProgramThatStopsAtAnUnknownInstruction) {
  NEEDS_VALGRIND_AND_CC();
  compile_with_instruction(kUnknownInstruction);
  for (const std::string recorder : kRecorders) {
    expect_no_trace(recorder + "-- ./program", "without -march=native", "VALGRIND_OPTS=-q");
    expect_no_trace(recorder + "-- ./program 1", "an instruction that Valgrind does not know");
  }
  output_of("record -o t.gz --limit 9 -- ./program");
}

TEST(Record, WarnsOfAnUnknownInstructionThatTheProgramSurvives) {
  NEEDS_VALGRIND_AND_CC();
  compile_with_instruction(kUnknownInstruction);
  const Outcome outcome = shell("pagewave record -o t.gz -- ./program 0");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("It handled the SIGILL"));
  EXPECT_EQ(shell("zcat t.gz | grep -c ',0$'").out, "0\n");
}

TEST(Record, TakesADeliberateTrapAsTheProgramsOwnEnd) {
  NEEDS_VALGRIND_AND_CC();
  for (const char* ud2_or_ud1 : {"0x0f, 0x0b", "0x0f, 0xb9, 0xc0"}) {
    compile_with_instruction(ud2_or_ud1);
    const Outcome outcome = shell("pagewave record -o t.gz -- ./program");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, testing::EndsWith("killed by signal 4 (Illegal instruction).\n"));
  }
}
#endif

}  // namespace
}  // namespace pagewave::test
