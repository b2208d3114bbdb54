#include "sw/vm/page_tables.h"

#include "hw/arch/pte.h"
#include "sw/vm/limits.h"

namespace pagewave {

PhysicalAddress PageTables::new_table() {
  if (tables_ == kMostPageTables) refuse_large_footprint(kMostPageTables, "page tables");
  return first_table_ + tables_++ * kTableBytes;
}

PhysicalAddress PageTables::entry_address(PhysicalAddress root, Page page) {
  PhysicalAddress table = root;
  for (unsigned level = geometry_.levels() - 1; level > 0; --level) {
    const PhysicalAddress address = geometry_.entry_address(table, page, level);
    Pte pointer{machine_.load(address)};
    if (!pte::has_all(pointer, pte::kValid)) {
      pointer = pte::pointer_to(new_table());
      machine_.store(address, raw(pointer));
    }
    table = pte::table_of(pointer);
  }
  return geometry_.entry_address(table, page, 0);
}

}  // namespace pagewave
