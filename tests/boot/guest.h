// The start-up code and small library of the tests' guests. Each defines guest(), which starts in
// machine mode. A trap goes to on_trap in machine mode, which by default prints it and steps over.
#pragma once

#include "pagewave_machine.h"
#include "pagewave_region.h"

typedef unsigned long word;
enum { V = 1, R = 2, W = 4, X = 8, U = 16, G = 32, A = 64, D = 128 };
enum { USER = 0, SUPERVISOR = 1, MACHINE = 3 };

#define GET(csr)                                      \
  ({                                                  \
    word value;                                       \
    __asm__ volatile("csrr %0, " #csr : "=r"(value)); \
    value;                                            \
  })
#define SET(csr, value) \
  ({ __asm__ volatile("csrw " #csr ", %0" : : "r"((word)(value)) : "memory"); })
#define RUN(text)                                                         \
  ({                                                                      \
    __asm__ volatile(".option push; .option norvc; " text "; .option pop" \
                     :                                                    \
                     :                                                    \
                     : "t0", "t1", "memory");                             \
  })
#define AT(type, address) (*(volatile type*)(word)(address))
#define PTE(address, flags) ((word)(address) >> 2 | (flags))

#define UART 0x10000000
#define PLIC 0xc000000
#define MTIMECMP 0x2004000
#define MTIME 0x200bff8
#define HEAP 0x40000000UL  // `leaves` maps 512 pages from here

_Alignas(4096) word top[512], root[512], middle[512], frames[8][512], stack[1024];
_Alignas(4096) volatile word leaves[512];

__asm__(
    ".section .text.first, \"ax\"\n.globl _start\n_start: la sp, stack + 8192; j start\n"
    ".align 2\ntrap_entry: j trapped\n.text");

void print(const char* text) {
  while (*text != 0) AT(char, UART) = *text++;
}

// In hex, with a space after it.
void show(word value) {
  for (int shift = 60; shift >= 0; shift -= 4) {
    if (value >> shift != 0 || shift == 0) AT(char, UART) = "0123456789abcdef"[value >> shift & 15];
  }
  print(" ");
}

void step_over(void) {
  show(GET(mcause));
  SET(mepc, GET(mepc) + 4);
}

void (*volatile on_trap)(void) = step_over;
__attribute__((interrupt("machine"))) void trapped(void) { on_trap(); }

// Goes on in another mode.
__attribute__((noinline)) void drop_to(word mode) {
  SET(mstatus, (GET(mstatus) & ~0x1800UL) | mode << 11);
  __asm__ volatile("la t0, 1f; csrw mepc, t0; mret; 1:" : : : "t0", "memory");
}

// Maps the devices and RAM to themselves, with `rights`, and HEAP through `leaves`.
void start_paging(word levels, word rights) {
  top[0] = PTE(root, V);
  root[0] = PTE(0, V | R | W | rights);
  root[1] = PTE(middle, V);
  root[2] = PTE(0x80000000, V | R | W | X | rights);
  middle[0] = PTE(leaves, V);
  SET(satp, (5 + levels) << 60 | (word)(levels == 4 ? top : root) >> 12);
  RUN("sfence.vma");
}

void power_off(void) {
  for (;;) AT(int, 0x100000) = 0x5555;
}

void guest(void);

void start(void) {
  extern char trap_entry[];
  SET(pmpaddr0, -1);  // so that it runs on QEMU too
  SET(pmpcfg0, 31);
  SET(mtvec, trap_entry);
  guest();
  power_off();
}
