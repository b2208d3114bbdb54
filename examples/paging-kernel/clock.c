// Clock: a hand clears R until it finds a page with R clear. It needs no tracker.
#include "kernel.h"

static Frame hand;

void policy_start(void) {}
void policy_load(Frame frame) { (void)frame; }
void policy_interrupt(void) {}

Frame policy_choose(void) {
  for (;;) {
    const Frame frame = hand;
    hand = (hand + 1) % FRAMES;
    if (!clear_referenced(frame)) return frame;
  }
}
