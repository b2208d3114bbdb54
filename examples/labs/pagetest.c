// A user program for xv6, for docs/labs/6-paging-in-xv6.md. It uses 128 pages from 0x40000000,
// which the kernel must page: a few often, a window that moves, and now and then any of them.
// clang-format off
#include "kernel/types.h"
#include "user/user.h"
#include "kernel/pagewave/pagewave_region.h"
// clang-format on

enum { kPages = 128, kWords = 512, kHot = 24, kWindow = 24, kSteps = 100000 };

static uint64 writes[kPages];

static uint64 page_for(int step, uint64 random) {
  const uint64 kind = random % 32;
  const uint64 any = random >> 8;
  if (kind == 0) return any % kPages;
  if (kind < 16) return any % kHot;
  return kHot + ((uint64)step / 500 + any % kWindow) % (kPages - kHot);
}

int main(void) {
  volatile uint64(*const pages)[kWords] = (void*)0x40000000;
  uint64 random = 1;
  pagewave_begin_region();
  for (int step = 0; step < kSteps; ++step) {
    random ^= random << 13;
    random ^= random >> 7;
    random ^= random << 17;
    const uint64 page = page_for(step, random);
    if (pages[page][page] != writes[page]) {
      printf("pagetest: page %d has lost a write\n", (int)page);
      exit(1);
    }
    if (random >> 62 == 0) pages[page][page] = ++writes[page];
  }
  pagewave_end_region();
  printf("pagetest: ok\n");
  exit(0);
}
