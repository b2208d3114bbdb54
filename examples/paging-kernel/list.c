// LRU on an access log, with a list in place of tracker.c's search: each entry moves its frame to
// the back, and the victim is at the front. Build it with POLICY=lru:hw=log CHOOSER=list.c.
#include "kernel.h"
#include "pagewave_machine.h"

static struct pagewave_mmu mmu = PAGEWAVE_MACHINE;
static uint64_t words[PAGEWAVE_WORDS];

// A ring of a link for each frame, and one more between its back and its front.
static struct Link {
  struct Link* older;
  struct Link* newer;
} links[FRAMES + 1];
static struct Link* const ends = &links[FRAMES];

static void make_newest(struct Link* link) {
  link->older->newer = link->newer;
  link->newer->older = link->older;
  link->older = ends->older;
  link->newer = ends;
  ends->older->newer = link;
  ends->older = link;
}

static void drain_log(void) {
  const uint64_t entries = pagewave_ask(&mmu, PAGEWAVE_OP_READ_COUNTER, 0);
  for (uint64_t at = 0; at < entries; ++at) make_newest(&links[mmu.words[at]]);
  pagewave_command(&mmu, PAGEWAVE_OP_FLUSH, 0);
}

void policy_start(void) {
  for (Frame frame = 0; frame <= FRAMES; ++frame)
    links[frame] =
        (struct Link){&links[(frame + FRAMES) % (FRAMES + 1)], &links[(frame + 1) % (FRAMES + 1)]};
  pagewave_start(&mmu, words, (uintptr_t)words, TICK, PAGEWAVE_LOG_INTERRUPTS);
  PLIC(4 * PAGEWAVE_LOG_SOURCE) = 1;  // its priority
  PLIC(kEnables) = 1 << PAGEWAVE_LOG_SOURCE;
  WRITE_CSR(mie, kExternalInterrupts);
}

// The pager touches the new page, which logs it.
void policy_load(Frame frame) { (void)frame; }

Frame policy_choose(void) {
  drain_log();
  return (Frame)(ends->newer - links);
}

void policy_interrupt(void) {
  const uint32_t source = PLIC(kClaim);
  drain_log();
  PLIC(kClaim) = source;
}
