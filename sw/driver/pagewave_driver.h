// A driver for the tracker and timer of the MMU for a real core, in C for -ffreestanding.
// Frames count from the base of RAM. Call it from one hart, with its interrupts off.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "hw/arch/pagewave_mmu.h"

#define PAGEWAVE_NO_FRAME UINT32_MAX

// What the tracker keeps.
enum pagewave_history {
  PAGEWAVE_NOTHING,           // there is no tracker: go by the R bits
  PAGEWAVE_ORDER,             // an order, which only its own search can read
  PAGEWAVE_SCORES,            // a value for each frame, on chip
  PAGEWAVE_SCORES_IN_MEMORY,  // a word for each frame
  PAGEWAVE_LOG                // a ring of frames, from which the driver makes a word for each frame
};

// PAGEWAVE_MACHINE, in an exported folder, fills this in.
struct pagewave_mmu {
  uintptr_t registers;  // their address, as the kernel sees it
  enum pagewave_history history;
  bool searches;            // the hardware can name a victim
  bool are_stamps;          // a value is a time, and its score is its age
  bool greatest_is_victim;  // of the scores
  uint64_t score_mask;
  uint32_t ring;       // the log's entries; a full one loses references
  uint32_t log_limit;  // so it interrupts at this many, a few sooner
  volatile uint64_t* words;
  uint64_t now;  // counts the entries that have been read from the log
};

// Define these two first, if the registers are not plain memory.
#ifndef PAGEWAVE_GET
#define PAGEWAVE_GET(address) (*(volatile uint32_t*)(address))
#define PAGEWAVE_PUT(address, word) (*(volatile uint32_t*)(address) = (word))
#endif

static inline uint32_t pagewave_get(const struct pagewave_mmu* mmu, enum pagewave_register at) {
  return PAGEWAVE_GET(mmu->registers + at);
}

static inline void pagewave_put(const struct pagewave_mmu* mmu, enum pagewave_register at,
                                uint32_t word) {
  PAGEWAVE_PUT(mmu->registers + at, word);
}

static inline void pagewave_command(const struct pagewave_mmu* mmu, enum pagewave_op op,
                                    uint32_t frame) {
  pagewave_put(mmu, PAGEWAVE_COMMAND, frame << PAGEWAVE_FRAME_SHIFT | op);
}

static inline uint64_t pagewave_ask(const struct pagewave_mmu* mmu, enum pagewave_op op,
                                    uint32_t frame) {
  pagewave_command(mmu, op, frame);
  const uint64_t high = pagewave_get(mmu, PAGEWAVE_DATA_HIGH);
  return high << 32 | pagewave_get(mmu, PAGEWAVE_DATA_LOW);
}

// Call it first. The tracker gets PAGEWAVE_WORDS `words`, whose physical address is `words_at`. The
// timer then ticks by itself, once in `period` references. `interrupts` has
// PAGEWAVE_TICK_INTERRUPTS, PAGEWAVE_LOG_INTERRUPTS, both or neither; a log needs its interrupt.
static inline void pagewave_start(struct pagewave_mmu* mmu, volatile uint64_t* words,
                                  uint64_t words_at, uint32_t period, uint32_t interrupts) {
  mmu->words = words;
  if (mmu->history != PAGEWAVE_ORDER) pagewave_command(mmu, PAGEWAVE_OP_FLUSH, 0);
  pagewave_put(mmu, PAGEWAVE_STAMPS_LOW, (uint32_t)words_at);
  pagewave_put(mmu, PAGEWAVE_STAMPS_HIGH, (uint32_t)(words_at >> 32));
  pagewave_put(mmu, PAGEWAVE_LOG_LIMIT, mmu->log_limit);
  pagewave_put(mmu, PAGEWAVE_PERIOD, period);
  pagewave_put(mmu, PAGEWAVE_CONTROL, interrupts | PAGEWAVE_TICKS_ITSELF | PAGEWAVE_WRITES_MEMORY);
}

// Stamps each frame in the log, and empties it. That ends its interrupt.
static inline void pagewave_drain_log(struct pagewave_mmu* mmu) {
  if (mmu->history != PAGEWAVE_LOG) return;
  const uint64_t entries = pagewave_ask(mmu, PAGEWAVE_OP_READ_COUNTER, 0);
  for (uint64_t at = 0; at < entries; ++at) mmu->words[mmu->ring + mmu->words[at]] = ++mmu->now;
  pagewave_command(mmu, PAGEWAVE_OP_FLUSH, 0);
}

// Call it whenever a frame gets a new page.
static inline void pagewave_load(struct pagewave_mmu* mmu, uint32_t frame) {
  if (mmu->history == PAGEWAVE_NOTHING) return;
  pagewave_command(mmu, PAGEWAVE_OP_LOAD, frame);
  pagewave_drain_log(mmu);
  if (mmu->history == PAGEWAVE_LOG) mmu->words[mmu->ring + frame] = ++mmu->now;
}

// For a scheme that has page_i or evict_i: name the page before pagewave_load and pagewave_evict.
static inline void pagewave_name_page(const struct pagewave_mmu* mmu, uint64_t page) {
  pagewave_put(mmu, PAGEWAVE_DATA_LOW, (uint32_t)page);
  pagewave_put(mmu, PAGEWAVE_DATA_HIGH, (uint32_t)(page >> 32));
}

// Only for such a scheme: the frame's page has left.
static inline void pagewave_evict(const struct pagewave_mmu* mmu, uint32_t frame) {
  pagewave_command(mmu, PAGEWAVE_OP_FLUSH, frame);
}

static inline void pagewave_acknowledge_tick(const struct pagewave_mmu* mmu) {
  pagewave_put(mmu, PAGEWAVE_STATUS, PAGEWAVE_TICKED);
}

// Which of the 64 frames from `first`, a multiple of 64, pagewave_search may name. At first all
// may be, so leave out the kernel's and any that were never loaded. Some frame must stay allowed.
static inline void pagewave_allow(const struct pagewave_mmu* mmu, uint32_t first,
                                  uint64_t candidates) {
  pagewave_put(mmu, PAGEWAVE_DATA_LOW, (uint32_t)candidates);
  pagewave_put(mmu, PAGEWAVE_DATA_HIGH, (uint32_t)(candidates >> 32));
  pagewave_command(mmu, PAGEWAVE_OP_SET_MASK, first);
}

// The hardware's victim among the allowed frames, or PAGEWAVE_NO_FRAME unless mmu->searches.
static inline uint32_t pagewave_search(const struct pagewave_mmu* mmu) {
  return mmu->searches ? (uint32_t)pagewave_ask(mmu, PAGEWAVE_OP_SEARCH, 0) : PAGEWAVE_NO_FRAME;
}

// The driver's victim among `count` loaded frames, which may be a sample; a tie goes to the first.
// It is PAGEWAVE_NO_FRAME if the tracker has no scores.
static inline uint32_t pagewave_choose(struct pagewave_mmu* mmu, const uint32_t* frames,
                                       uint32_t count) {
  if (mmu->history == PAGEWAVE_NOTHING || mmu->history == PAGEWAVE_ORDER) return PAGEWAVE_NO_FRAME;
  pagewave_drain_log(mmu);
  if (mmu->history == PAGEWAVE_SCORES_IN_MEMORY) pagewave_command(mmu, PAGEWAVE_OP_FLUSH, 0);
  const uint64_t now =
      mmu->history == PAGEWAVE_LOG ? mmu->now : pagewave_ask(mmu, PAGEWAVE_OP_READ_COUNTER, 0);
  uint32_t victim = PAGEWAVE_NO_FRAME;
  uint64_t least = 0;
  for (uint32_t at = 0; at < count; ++at) {
    const uint64_t value = mmu->history == PAGEWAVE_SCORES
                               ? pagewave_ask(mmu, PAGEWAVE_OP_READ, frames[at])
                               : mmu->words[mmu->ring + frames[at]];
    const uint64_t score = (mmu->are_stamps ? now - value : value) & mmu->score_mask;
    const uint64_t key = mmu->greatest_is_victim ? ~score : score;
    if (at == 0 || key < least) {
      least = key;
      victim = frames[at];
    }
  }
  return victim;
}
