// Builds page tables on demand, in simulated memory above the frames. Tables are never freed.
#pragma once

#include "hw/arch/geometry.h"
#include "hw/arch/machine.h"

namespace pagewave {

// How many entries follow this one in its table.
inline std::uint64_t entries_after(PhysicalAddress entry, const Geometry& geometry) {
  return (kTableBytes - raw(entry) % kTableBytes) / geometry.pte_bytes() - 1;
}

class PageTables {
 public:
  PageTables(Machine& machine, const Geometry& geometry, PhysicalAddress first_table)
      : machine_(machine), geometry_(geometry), first_table_(first_table) {}

  PhysicalAddress new_table();

  // Where the leaf entry of `page` is. Reads each level above it, and adds the tables it lacks.
  PhysicalAddress entry_address(PhysicalAddress root, Page page);

 private:
  Machine& machine_;
  Geometry geometry_;
  PhysicalAddress first_table_;
  std::uint64_t tables_ = 0;
};

}  // namespace pagewave
