// Starts the user's program, and takes its traps.
#include "kernel.h"
#include "pagewave_region.h"

enum { kUserCall = 8, kFetchFault = 12, kLoadFault = 13, kStoreFault = 15 };
enum { kPass = 0x5555, kFail = 0x3333 };

static void print(const char* text) {
  while (*text != 0) *(volatile char*)0x10000000 = *text++;
}

static void print_number(const char* name, uint64_t value) {
  char digits[21];
  char* first = digits + sizeof digits;
  *--first = 0;
  do {
    *--first = (char)('0' + value % 10);
  } while ((value /= 10) != 0);
  print(name);
  print(first);
  print("\n");
}

static void power_off(uint32_t how) {
  for (;;) *(volatile uint32_t*)0x100000 = how;
}

void start_kernel(void) {
  policy_start();
  start_paging();
  WRITE_CSR(mstatus, 0);  // so that mret goes to user mode
  WRITE_CSR(mepc, user_main);
  pagewave_begin_region();
}

void handle_trap(uint64_t result) {
  const uint64_t cause = READ_CSR(mcause);
  if ((int64_t)cause < 0) {
    policy_interrupt();
  } else if (cause == kUserCall) {
    pagewave_end_region();
    print(result != 0 ? "sorted\n" : "NOT sorted\n");
    print_number("page faults ", counts.faults);
    print_number("write-backs ", counts.writebacks);
    print_number("cycles in copying pages ", counts.copying_cycles);
    power_off(result != 0 ? kPass : kFail);
  } else if ((cause != kFetchFault && cause != kLoadFault && cause != kStoreFault) ||
             !page_in(READ_CSR(mtval))) {
    print_number("unexpected trap, of cause ", cause);
    power_off(kFail);
  }
}
