// A first process for Linux that swaps in several ways, for kernels.py. Before and after each
// phase it notes /proc/vmstat, and between phases it prints the notes, so that none pays for that.
#include <stdbool.h>
#include <stdint.h>

#include "pagewave_region.h"

enum Call {
  kIoctl = 29,
  kMkdir = 34,
  kMount = 40,
  kOpen = 56,
  kClose = 57,
  kWrite = 64,
  kReadAt = 67,
  kWriteAt = 68,
  kReboot = 142,
  kMunmap = 215,
  kMmap = 222,
  kSwapOn = 224,
  kSwapOff = 225,
  kLoadModule = 273
};
enum { kHere = -100, kReadOnly = 0, kWriteOnly = 1, kReadAndWrite = 2, kDirect = 040000 };
enum {
  kReadableAndWritable = 3,
  kPrivateAndAnonymous = 0x22,
  kCompressedModule = 4,
  kDrain = 0x5409
};
enum { kPageBytes = 4096, kFrames = 2048, kPages = 2 * kFrames };
// The comparison's memory is well beyond the reach of its TLBs.
enum { kComparedFrames = 4096, kComparedPages = 2 * kComparedFrames };
enum { kBytes = kComparedPages * kPageBytes };
// Linux keeps a page's copy in swap only while swap is under half full.
enum { kSwapPages = 5 * kComparedPages / 2 };
enum { kStretch = 256 };  // references

enum Order { kInTurn, kUniform, kSkewed };
struct Pattern {
  enum Order order;
  uint64_t pages;
  uint64_t references;
  uint64_t writes;  // per cent
};

static _Alignas(kPageBytes) uint32_t block[kPageBytes / sizeof(uint32_t)];
static char notes[1 << 15];
static char* notes_end = notes;
static uint64_t random_state = 1;
static bool is_marking;
static long cgroup_counts;
static const char* swap_device;

static long try_call(enum Call number, long first, long second, long third, long fourth) {
  long result = 0;
  __asm__ volatile(
      "mv a7, %1; mv a0, %2; mv a1, %3; mv a2, %4; mv a3, %5; li a4, 0; li a5, 0; ecall; mv %0, a0"
      : "=r"(result)
      : "r"((long)number), "r"(first), "r"(second), "r"(third), "r"(fourth)
      : "a0", "a1", "a2", "a3", "a4", "a5", "a7", "memory");
  return result;
}

static void note(const char* text) {
  while (*text != 0) *notes_end++ = *text++;
}

static const char* decimal(uint64_t value) {
  static char digits[21];
  char* first = digits + sizeof digits - 1;
  do {
    *--first = (char)('0' + value % 10);
  } while ((value /= 10) != 0);
  return first;
}

static void note_number(const char* name, uint64_t value) {
  note(name);
  note(" ");
  note(decimal(value));
  note("\n");
}

static void print_notes(void) {
  try_call(kWrite, 1, (long)notes, notes_end - notes, 0);
  try_call(kIoctl, 1, kDrain, 1, 0);
  notes_end = notes;
}

static void print_notes_and_power_off(void) {
  print_notes();
  const long magic = 0xfee1dead, more_magic = 0x28121969, power_off = 0x4321fedc;
  for (;;) try_call(kReboot, magic, more_magic, power_off, 0);
}

static long call(enum Call number, long first, long second, long third, long fourth) {
  const long result = try_call(number, first, second, third, fourth);
  if (result >= 0) return result;
  note_number("failed in system call", number);
  note_number("with error", (uint64_t)-result);
  print_notes_and_power_off();
  return result;
}

static long open_file(const char* path, long how) { return call(kOpen, kHere, (long)path, how, 0); }
static void close_file(long file) { call(kClose, file, 0, 0, 0); }

static void set(const char* path, const char* text) {
  long length = 0;
  while (text[length] != 0) ++length;
  const long file = open_file(path, kWriteOnly);
  call(kWrite, file, (long)text, length, 0);
  close_file(file);
}

static void note_file(const char* path) {
  const long file = open_file(path, kReadOnly);
  for (long at = 0, got = 1; got != 0; at += got, notes_end += got)
    got = call(kReadAt, file, (long)notes_end, notes + sizeof notes - notes_end, at);
  close_file(file);
}

static void mount(const char* kind, const char* path) {
  try_call(kMkdir, kHere, (long)path, 0700, 0);
  call(kMount, (long)kind, (long)path, (long)kind, 0);
}

static void load_module(const char* path, const char* options) {
  call(kLoadModule, open_file(path, kReadOnly), (long)options, kCompressedModule, 0);
}

static uint64_t retired(void) {
  uint64_t count = 0;
  __asm__ volatile(".insn i 0x73, 2, %0, x0, -1022" : "=r"(count) : : "memory");  // rdinstret
  return count;
}

static void limit_to(uint64_t frames) {
  set("/cgroup/job/memory.max", decimal(frames * kPageBytes));
}

static char* map_pages(void) {
  return (char*)call(kMmap, 0, kBytes, kReadableAndWritable, kPrivateAndAnonymous);
}

// The references from `first` on. Between the marks it refers to no memory but the pages. A write
// is never of 0, since Linux writes no page of zeros to swap.
static __attribute__((noipa)) uint64_t stretch(volatile char* base, uint64_t stride,
                                               struct Pattern pattern, uint64_t first) {
  const enum Order order = pattern.order;
  const uint64_t pages = pattern.pages, writes = pattern.writes, last = first + kStretch;
  const bool marks = is_marking;
  uint64_t random = random_state, factor = 6364136223846793005, step = 1442695040888963407;
  __asm__ volatile("" : "+r"(factor), "+r"(step));  // or they are loaded after the mark
  const uint64_t began = retired();
  if (marks) pagewave_begin_region();
  for (uint64_t at = first; at < last; ++at) {
    random = random * factor + step;
    const uint64_t fraction = random >> 44;
    uint64_t page = at;
    if (order == kUniform) page = fraction * pages >> 20;
    // The cube of a uniform fraction is close to Zipf's law with an exponent of 2/3.
    if (order == kSkewed) page = (fraction * fraction * fraction >> 30) * pages >> 30;
    if ((random >> 24 & 0xfffff) * 100 >> 20 < writes) {
      base[page * stride] = 1;
    } else {
      (void)base[page * stride];
    }
  }
  pagewave_end_region();
  const uint64_t took = retired() - began;
  random_state = random;
  return took;
}

// Reclaim goes by the cgroup's counts, which Linux brings up to date only every 2 s, or when they
// are read. That is longer than a whole phase, so they are read between stretches, at no charge.
static uint64_t refer(char* base, uint64_t stride, struct Pattern pattern) {
  uint64_t instructions = 0;
  for (uint64_t first = 0; first < pattern.references; first += kStretch) {
    if (stride != 0) call(kReadAt, cgroup_counts, (long)block, 1, 0);
    instructions += stretch(base, stride, pattern, first);
  }
  return instructions;
}

static void begin_phase(const char* name) {
  note("== ");
  note(swap_device);
  note(" ");
  note(name);
  note("\n");
  note_file("/proc/vmstat");
}

static void end_phase(uint64_t instructions) {
  note_file("/proc/vmstat");
  note_number("instructions", instructions);
  print_notes();
}

// The loop's own instructions are those of the same references to one page that never faults.
static void phase(const char* name, char* base, struct Pattern pattern) {
  const uint64_t seed = random_state;
  const uint64_t own = refer((char*)block, 0, pattern);
  random_state = seed;
  begin_phase(name);
  end_phase(refer(base, kPageBytes, pattern) - own);
}

static void settle(char* base, struct Pattern pattern) { refer(base, kPageBytes, pattern); }

static void settled_phase(const char* name, char* base, struct Pattern pattern) {
  settle(base, pattern);
  phase(name, base, pattern);
}

// Each fitted phase has another mix of the kernel's work.
static void run_phases(void) {
  const struct Pattern fill = {kInTurn, kFrames, kFrames, 100};
  char* const base = map_pages();
  limit_to(kFrames);
  phase("fit: first touches with room", base,
        (struct Pattern){kInTurn, 0, kFrames - kStretch, 100});
  settle(base, fill);
  phase("fit: first touches with none", base + kFrames * kPageBytes, fill);
  settled_phase("fit: writes", base, (struct Pattern){kUniform, kPages, kPages, 100});
  settled_phase("test: skewed", base, (struct Pattern){kSkewed, kPages, 2 * kPages, 30});
  settle(base, (struct Pattern){kUniform, kPages, kPages, 0});
  settled_phase("fit: reads", base, (struct Pattern){kUniform, kPages, kPages, 0});
  settled_phase("test: a little too large", base,
                (struct Pattern){kUniform, kFrames * 9 / 8, 8 * kFrames, 10});
  // When nearly all pages fit, most that are scanned have R set.
  settled_phase("fit: scans", base, (struct Pattern){kUniform, kFrames * 65 / 64, 32 * kFrames, 0});
  limit_to(2 * kPages);
  phase("fit: swap-ins with room", base, (struct Pattern){kUniform, kPages, kPages, 0});
  call(kMunmap, (long)base, kBytes, 0, 0);
}

// Linux's walk of the page tables for clear_refs, which tests and clears R in each PTE.
static uint64_t instructions_to_clear_r(void) {
  const uint64_t began = retired();
  set("/proc/self/clear_refs", "2");
  return retired() - began;
}

static void note_table_scan(void) {
  char* const base = map_pages();
  instructions_to_clear_r();  // the first time, it looks the file up
  const uint64_t with_none = instructions_to_clear_r();
  settle(base, (struct Pattern){kInTurn, kPages, kPages, 100});
  note_number("table_scan", (instructions_to_clear_r() - with_none) / kPages);
  call(kMunmap, (long)base, kBytes, 0, 0);
}

// From an empty memory, as the model starts. The region's references are saved for it.
static void run_comparison(void) {
  const struct Pattern fill = {kInTurn, kComparedPages, kComparedPages, 100};
  const struct Pattern skewed = {kSkewed, kComparedPages, 6 * kComparedPages, 30};
  char* const base = map_pages();
  limit_to(kComparedFrames);
  note_number("frames", kComparedFrames);
  note_number("pages", kComparedPages);
  note_number("references", fill.references + skewed.references);
  begin_phase("comparison");
  is_marking = true;
  refer(base, kPageBytes, fill);
  refer(base, kPageBytes, skewed);
  is_marking = false;
  end_phase(0);
}

// A read of the RAM disk is the kernel's memset where nothing was written, and else its memcpy.
// Two lengths differ by nothing else.
static uint64_t instructions_for_a_page(long disk) {
  uint64_t least[2] = {UINT64_MAX, UINT64_MAX};
  for (int turn = 0; turn < 16; ++turn) {
    const uint64_t began = retired();
    call(kReadAt, disk, (long)block, kPageBytes >> turn % 2, 0);
    const uint64_t took = retired() - began;
    if (took < least[turn % 2]) least[turn % 2] = took;
  }
  return 2 * (least[0] - least[1]);
}

// The RAM disk allocates a page at the first write to it, which should not count as swapping.
static void prepare_ram_disk(void) {
  const long disk = open_file("/dev/ram0", kReadAndWrite | kDirect);
  note_number("zeroing", instructions_for_a_page(disk));
  for (long page = 0; page < kSwapPages; ++page)
    call(kWriteAt, disk, (long)block, kPageBytes, page * kPageBytes);
  note_number("copying", instructions_for_a_page(disk));
  close_file(disk);
}

static void swap_on(const char* device) {
  enum { kVersion = 256, kLastPage = 257 };  // words of the header
  block[kVersion] = 1;
  block[kLastPage] = kSwapPages - 1;
  const char magic[] = "SWAPSPACE2";
  for (int at = 0; at < 10; ++at) ((char*)block)[kPageBytes - 10 + at] = magic[at];
  const long disk = open_file(device, kReadAndWrite | kDirect);
  call(kWriteAt, disk, (long)block, kPageBytes, 0);
  close_file(disk);
  call(kSwapOn, (long)device, 0, 0, 0);
  swap_device = device;
}

static void set_up(void) {
  mount("proc", "/proc");
  mount("sysfs", "/sys");
  mount("devtmpfs", "/dev");
  mount("cgroup2", "/cgroup");
  load_module("/virtio_mmio.ko.xz", "");
  load_module("/virtio_blk.ko.xz", "");
  load_module("/brd.ko.xz", "rd_nr=1 rd_size=131072");
  set("/sys/block/vda/queue/rotational", "0");  // these two are as for an NVMe SSD
  set("/sys/block/vda/queue/scheduler", "none");
  set("/sys/kernel/mm/transparent_hugepage/enabled", "never");
  set("/sys/kernel/mm/lru_gen/enabled", "n");
  set("/proc/sys/vm/page-cluster", "0");
  set("/proc/sys/kernel/perf_user_access", "2");  // for rdinstret
}

// What was touched before stays outside the cgroup, so all its frames are for the phases' pages.
static void enter_cgroup(void) {
  for (volatile char* at = notes_end; at < notes + sizeof notes; at += kPageBytes) *at = 0;
  set("/cgroup/cgroup.subtree_control", "+memory");
  call(kMkdir, kHere, (long)"/cgroup/job", 0700, 0);
  set("/cgroup/job/cgroup.procs", "0");
  cgroup_counts = open_file("/cgroup/job/memory.stat", kReadOnly);
}

static void run_all_phases(void) {
  prepare_ram_disk();
  enter_cgroup();
  note_table_scan();
  swap_on("/dev/vda");
  run_phases();
  call(kSwapOff, (long)swap_device, 0, 0, 0);
  swap_on("/dev/ram0");
  run_phases();
}

// With an argument, it runs only the comparison.
void start(long argc) {
  set_up();
  note("\nkernel ");
  note_file("/proc/sys/kernel/osrelease");
  if (argc > 1) {
    enter_cgroup();
    swap_on("/dev/vda");
    run_comparison();
  } else {
    run_all_phases();
  }
  note("all done\n");
  print_notes_and_power_off();
}

__asm__(".globl _start; _start: ld a0, 0(sp); j start");
