// The user's program sorts NUMBERS numbers. Its code, data and stack are all paged.
#include "kernel.h"

#define USER_CODE __attribute__((section(".user.text")))

// The stack grows down from the end of this.
__attribute__((section(".user.data"))) static struct {
  uint64_t numbers[NUMBERS];
  char stack[2 * kPageBytes];
} memory;

USER_CODE static void quicksort(uint64_t* first, uint64_t* last) {
  if (first >= last) return;
  const uint64_t pivot = first[(last - first) / 2];
  uint64_t* left = first;
  uint64_t* right = last;
  while (left <= right) {
    while (*left < pivot) ++left;
    while (*right > pivot) --right;
    if (left > right) break;
    const uint64_t held = *left;
    *left++ = *right;
    *right-- = held;
  }
  quicksort(first, right);
  quicksort(left, last);
}

USER_CODE void user_main(void) {
  uint64_t* const numbers = memory.numbers;
  uint64_t random = 1;
  uint64_t sum = 0;
  for (int at = 0; at < NUMBERS; ++at) {
    random ^= random << 13;
    random ^= random >> 7;
    random ^= random << 17;
    sum += numbers[at] = random;
  }
  quicksort(numbers, numbers + NUMBERS - 1);

  // A page that the kernel lost would show here.
  bool is_sorted = true;
  for (int at = 0; at < NUMBERS; ++at) {
    is_sorted &= at == 0 || numbers[at - 1] <= numbers[at];
    sum -= numbers[at];
  }
  register uint64_t result __asm__("a0") = is_sorted && sum == 0;
  __asm__ volatile("ecall" : : "r"(result));
}
