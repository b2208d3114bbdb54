// Linked into examples/paging-kernel with --wrap, this narrows the marked region from the whole run
// to the policy's handlers. handlers.py uses it.
#include <stdint.h>

#include "pagewave_region.h"

void __real_start_kernel(void);
uint32_t __real_policy_choose(void);
void __real_policy_interrupt(void);

void __wrap_start_kernel(void) {
  __real_start_kernel();
  pagewave_end_region();
}

uint32_t __wrap_policy_choose(void) {
  pagewave_begin_region();
  const uint32_t victim = __real_policy_choose();
  pagewave_end_region();
  return victim;
}

void __wrap_policy_interrupt(void) {
  pagewave_begin_region();
  __real_policy_interrupt();
  pagewave_end_region();
}
