// How a booted program marks a region for pagewave to measure, in C and C++. The marks are
// `slti x0, x0, N`, which any mode may run, and which do nothing on other RISC-V machines.
#pragma once

enum pagewave_mark { PAGEWAVE_REGION_BEGINS = 0x00102013, PAGEWAVE_REGION_ENDS = 0x00202013 };

#ifdef __riscv
static inline void pagewave_begin_region(void) { __asm__ volatile("slti x0, x0, 1" ::: "memory"); }
static inline void pagewave_end_region(void) { __asm__ volatile("slti x0, x0, 2" ::: "memory"); }
#endif
