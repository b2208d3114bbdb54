// Builds page tables on demand, in simulated memory above the frames. Tables are never freed.
#pragma once

#include <unordered_set>

#include "hw/arch/geometry.h"
#include "hw/arch/machine.h"

namespace pagewave {

// How many entries follow this page's in its table.
inline std::uint64_t entries_after(Page page, const Geometry& geometry) {
  return low_bits(geometry.index_bits(0)) - geometry.index_of(page, 0);
}

// The same from the entry's address, for RISC-V's tables only.
inline std::uint64_t entries_after(PhysicalAddress entry, const Geometry& geometry) {
  return (kTableBytes - raw(entry) % kTableBytes) / geometry.pte_bytes() - 1;
}

class PageTables {
 public:
  // With `aligns`, a table over 4 KiB lies on a boundary of its own size, for a walker with no
  // adder.
  PageTables(Machine& machine, const Geometry& geometry, PhysicalAddress first_table,
             bool aligns = false)
      : machine_(machine), geometry_(geometry), next_table_(first_table), aligns_(aligns) {}

  // The root of a new address space.
  PhysicalAddress new_table();

  // Where the leaf entry of `page` is. Reads each level above it, and adds the tables it lacks.
  PhysicalAddress entry_address(PhysicalAddress root, Page page);

  std::uint64_t count() const { return tables_; }
  std::uint64_t bytes() const { return bytes_; }

 private:
  PhysicalAddress add_table(unsigned level);
  PhysicalAddress entry_in(PhysicalAddress table, Page page, unsigned level);

  Machine& machine_;
  Geometry geometry_;
  PhysicalAddress next_table_;
  bool aligns_;
  std::uint64_t roots_ = 0;
  std::uint64_t tables_ = 0;
  std::uint64_t bytes_ = 0;
  std::unordered_set<std::uint64_t> used_pieces_;  // of large tables
};

}  // namespace pagewave
