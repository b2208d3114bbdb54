#include "sw/kernel/refill.h"

namespace pagewave {

bool refill_tlb(Machine& machine, const Geometry& geometry, const Context& context,
                VirtualAddress address, Access access) {
  const ActivityScope scope(machine, Activity::kOsRefill);
  if (!geometry.is_canonical(address)) return false;
  const Page page = geometry.page_of(address);

  unsigned level = geometry.levels() - 1;
  PhysicalAddress place = geometry.entry_address(context.root, page, level);
  Pte entry{machine.load(place)};
  std::uint64_t global = 0;
  while (level > 0 && pte::is_pointer(entry)) {
    global |= raw(entry) & pte::kGlobal;
    place = geometry.entry_address(pte::table_of(entry), page, --level);
    entry = Pte{machine.load(place)};
  }

  const bool is_aligned = (pte::ppn(entry) & geometry.superpage_mask(level)) == 0;
  if (!pte::is_well_formed(entry) || !pte::permits(entry, access, context) || !is_aligned)
    return false;
  const Pte marked = pte::with(entry, pte::usage_bits(access));
  if (marked != entry) {
    if (!context.hardware_rm) return false;
    machine.store(place, raw(marked));
  }
  machine.write_tlb({pte::with(marked, global), static_cast<std::uint8_t>(level)});
  return true;
}

}  // namespace pagewave
