// Builds page tables on demand, in simulated memory above the frames. Tables are never freed.
#pragma once

#include "hw/arch/geometry.h"
#include "hw/arch/machine.h"

namespace pagewave {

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
