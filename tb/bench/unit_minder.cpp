#include "tb/bench/unit_minder.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "hw/walker/walk.h"

namespace pagewave {

void UnitMinder::on_attempt(const Attempt& attempt) {
  const Geometry& geometry = config_.os.geometry;
  const VirtualAddress address = attempt.reference.address;
  if (!geometry.is_canonical(address)) return;
  Walk walk(geometry);
  for (walk.start(address, attempt.reference.access, attempt.context); !walk.done();) {
    const MemoryRequest request = walk.next_access();
    if (raw(request.addr) > low_bits(unit_.table_bits(geometry))) {
      throw InputError(
          fmt::format("--rtl-dir {}: the page tables lie after the frames, and one is at {:#x}, "
                      "which your {} has too few bits to reach. Give fewer --frames, or widen "
                      "root_i, mem_addr_o and mem_rdata_i.",
                      config_.rtl_dir, raw(request.addr), kUnitModule));
    }
    if (walk.is_marking() && attempt.response.fault) return;
    if (walk.is_marking() && unit_.keeps_r_and_m() && !config_.os.lazy_fence)
      fail(attempt, "left R or M clear in its PTE");
    const bool only_looks = walk.is_marking() && unit_.keeps_r_and_m();
    walk.take(only_looks ? request.expect : memory_.perform(request), attempt.context);
  }
  if (attempt.response.fault) return;
  if (walk.result().fault) fail(attempt, "did not fault, though the page tables do not allow it");
  const PhysicalAddress right = geometry.address_in(Frame{pte::ppn(walk.result().pte)}, address);
  if (attempt.response.paddr != right) {
    fail(attempt, fmt::format("gave {:#x}, but the page tables give {:#x}",
                              raw(attempt.response.paddr), raw(right)));
  }
}

void UnitMinder::fail(const Attempt& attempt, const std::string& why) {
  throw CheckFailure(fmt::format("for the {} at {:#x}, your {} {}. 'pagewave verify' can say more.",
                                 name_of(attempt.reference.access), raw(attempt.reference.address),
                                 kUnitModule, why));
}

}  // namespace pagewave
