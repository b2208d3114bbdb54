// The page tables, and a fault from start to end. Swap is in RAM, so a copy stands for the disk.
#include "kernel.h"

enum { kValid = 1, kUsersRwx = 30, kReferenced = 64, kModified = 128 };  // the bits of a PTE
enum { kEntries = 512, kWords = kPageBytes / sizeof(uint64_t) };

typedef uint64_t Pte;
typedef uint32_t Page;  // counted from user_begin

extern char user_begin[], user_end[];
extern uint64_t swap[][kWords];
static uint64_t (*const frames)[kWords] = (void*)0x80000000;

// Sv39. The whole program lies under one table of leaves.
static _Alignas(kPageBytes) Pte root[kEntries], middle[kEntries];
static _Alignas(kPageBytes) volatile Pte leaves[kEntries];
_Static_assert(NUMBERS * sizeof(uint64_t) <= (kEntries - 4) * kPageBytes, "too many NUMBERS");
_Static_assert(FRAMES >= 3 && FRAMES <= 4096, "an instruction may need three pages at once");

static Page page_in_frame[FRAMES];
static Frame frames_used;
struct PagingCounts counts;

static Pte pte_for(const volatile void* target, uint64_t flags) {
  return (uintptr_t)target / kPageBytes << 10 | flags;
}

static uintptr_t address_of(Page page) { return (uintptr_t)user_begin + page * kPageBytes; }

// Whenever a PTE changes, the TLB must drop its copy.
static void set_leaf(Page page, Pte entry) {
  leaves[page] = entry;
  __asm__ volatile("sfence.vma %0" : : "r"(address_of(page)) : "memory");
}

static void copy_page(volatile uint64_t* to, const uint64_t* from) {
  const uint64_t began = READ_CSR(mcycle);
  for (int word = 0; word < kWords; ++word) to[word] = from[word];
  counts.copying_cycles += READ_CSR(mcycle) - began;
}

// One load with the user's rights, through mstatus.MPRV.
static void touch_as_user(uintptr_t address) {
  const uint64_t mprv = 1 << 17;
  __asm__ volatile("csrs mstatus, %0; lb zero, (%1); csrc mstatus, %0"
                   :
                   : "r"(mprv), "r"(address)
                   : "memory");
}

void start_paging(void) {
  const uint64_t sv39 = 8;
  root[(uintptr_t)user_begin >> 30] = pte_for(middle, kValid);
  middle[0] = pte_for(leaves, kValid);
  WRITE_CSR(satp, sv39 << 60 | (uintptr_t)root / kPageBytes);
}

bool clear_referenced(Frame frame) {
  const Page page = page_in_frame[frame];
  const Pte entry = leaves[page];
  if ((entry & kReferenced) != 0) set_leaf(page, entry & ~(Pte)kReferenced);
  return (entry & kReferenced) != 0;
}

static Frame evict(void) {
  const Frame victim = policy_choose();
  const Page page = page_in_frame[victim];
  const Pte entry = leaves[page];
  set_leaf(page, 0);
  if ((entry & kModified) != 0) {
    copy_page(swap[page], frames[victim]);
    ++counts.writebacks;
  }
  return victim;
}

bool page_in(uintptr_t address) {
  if (address < (uintptr_t)user_begin || address >= (uintptr_t)user_end) return false;
  const Page page = (Page)((address - (uintptr_t)user_begin) / kPageBytes);
  const Frame frame = frames_used < FRAMES ? frames_used++ : evict();
  copy_page(frames[frame], swap[page]);
  __asm__ volatile("fence.i");  // it may be code
  page_in_frame[frame] = page;
  set_leaf(page, pte_for(frames[frame], kValid | kUsersRwx));
  policy_load(frame);
  // The instruction starts again from its fetch, which may fault too. Were the new page still
  // unused then, it would be the next victim.
  touch_as_user(address);
  ++counts.faults;
  return true;
}
