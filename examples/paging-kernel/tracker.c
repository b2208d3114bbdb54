// Aging, LRU or any other scheme: the hardware keeps the history, and the driver asks it for a
// victim. pagewave_machine.h says which hardware that is.
#include "kernel.h"
#include "pagewave_machine.h"

static struct pagewave_mmu mmu = PAGEWAVE_MACHINE;
static uint64_t words[PAGEWAVE_WORDS];
static Frame all_frames[FRAMES];

// The timer ticks by itself, so only a log that fills up ever interrupts.
void policy_start(void) {
  for (Frame frame = 0; frame < FRAMES; ++frame) all_frames[frame] = frame;
  pagewave_start(&mmu, words, (uintptr_t)words, TICK, PAGEWAVE_LOG_INTERRUPTS);
  PLIC(4 * PAGEWAVE_LOG_SOURCE) = 1;  // its priority
  PLIC(kEnables) = 1 << PAGEWAVE_LOG_SOURCE;
  WRITE_CSR(mie, kExternalInterrupts);
}

void policy_load(Frame frame) { pagewave_load(&mmu, frame); }

Frame policy_choose(void) {
  return mmu.searches ? pagewave_search(&mmu) : pagewave_choose(&mmu, all_frames, FRAMES);
}

void policy_interrupt(void) {
  const uint32_t source = PLIC(kClaim);
  pagewave_drain_log(&mmu);
  PLIC(kClaim) = source;
}
