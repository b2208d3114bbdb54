// A kernel that pages one program through FRAMES frames.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define READ_CSR(name)                                 \
  ({                                                   \
    uint64_t value;                                    \
    __asm__ volatile("csrr %0, " #name : "=r"(value)); \
    value;                                             \
  })
#define WRITE_CSR(name, value) __asm__ volatile("csrw " #name ", %0" : : "r"(value) : "memory")

// The PLIC's registers, for machine mode.
#define PLIC(offset) (*(volatile uint32_t*)(uintptr_t)(0xc000000 + (offset)))
enum { kEnables = 0x2000, kClaim = 0x200004, kExternalInterrupts = 1 << 11 };

enum { kPageBytes = 4096 };

typedef uint32_t Frame;  // counted from the base of RAM, as the tracker counts them

// pager.c
struct PagingCounts {
  uint64_t faults;
  uint64_t writebacks;
  uint64_t copying_cycles;
};
extern struct PagingCounts counts;

void start_paging(void);
// False if the program has no such page.
bool page_in(uintptr_t address);
// Returns whether R was set.
bool clear_referenced(Frame frame);

// The policy: clock.c, tracker.c or list.c
void policy_start(void);
void policy_load(Frame frame);
// Every frame is in use.
Frame policy_choose(void);
void policy_interrupt(void);

// user.c
void user_main(void);
