// A first process for Linux that needs no C library. It makes the kernel fault pages in, copy them
// on a write and take a right away, and prints whether each did what it should.
#include <stdbool.h>

#include "pagewave_region.h"

enum Call {
  kWrite = 64,
  kExit = 93,
  kReboot = 142,
  kClone = 220,
  kMmap = 222,
  kMprotect = 226,
  kWait = 260
};
enum { kPageBytes = 4096, kPages = 1024, kBytes = kPages * kPageBytes };
enum { kReadable = 1, kWritable = 2, kPrivateAndAnonymous = 0x22, kSigsegv = 11, kSigchld = 17 };

typedef volatile long Page[kPageBytes / sizeof(long)];

static long call(enum Call number, long first, long second, long third, long fourth) {
  long result = 0;
  __asm__ volatile(
      "mv a7, %1; mv a0, %2; mv a1, %3; mv a2, %4; mv a3, %5; li a4, 0; li a5, 0; ecall; mv %0, a0"
      : "=r"(result)
      : "r"((long)number), "r"(first), "r"(second), "r"(third), "r"(fourth)
      : "a0", "a1", "a2", "a3", "a4", "a5", "a7", "memory");
  return result;
}

static void print(const char* text) {
  for (; *text != 0; ++text) call(kWrite, 1, (long)text, 1, 0);
}

static void fill(Page* pages, long first) {
  for (long page = 0; page < kPages; ++page) pages[page][0] = first + page;
}

static bool holds(Page* pages, long first) {
  for (long page = 0; page < kPages; ++page) {
    if (pages[page][0] != first + page) return false;
  }
  return true;
}

// Returns the child's status, as wait gives it.
static int fill_in_child(Page* pages, long first) {
  if (call(kClone, kSigchld, 0, 0, 0) == 0) {
    fill(pages, first);
    call(kExit, !holds(pages, first), 0, 0, 0);
  }
  int status = -1;
  call(kWait, -1, (long)&status, 0, 0);
  return status;
}

void _start(void) {
  Page* const pages = (Page*)call(kMmap, 0, kBytes, kReadable | kWritable, kPrivateAndAnonymous);
  pagewave_begin_region();
  fill(pages, 1);
  const bool has_copied = fill_in_child(pages, 5000) == 0 && holds(pages, 1);
  call(kMprotect, (long)pages, kBytes, kReadable, 0);
  const bool has_protected = fill_in_child(pages, 9000) == kSigsegv;
  pagewave_end_region();

  print(has_copied && has_protected ? "init: paging works\n" : "init: paging is BROKEN\n");
  const long magic = 0xfee1dead, more_magic = 0x28121969, power_off = 0x4321fedc;
  for (;;) call(kReboot, magic, more_magic, power_off, 0);
}
