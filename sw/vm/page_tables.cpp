#include "sw/vm/page_tables.h"

#include "hw/arch/memory_map.h"
#include "hw/arch/pte.h"
#include "sw/vm/limits.h"

namespace pagewave {

PhysicalAddress PageTables::new_table() {
  if (++roots_ > 1 && geometry_.page_bits() > kMostSharedPageBits) {
    throw InputError("with several processes a page number has at most " +
                     std::to_string(kMostSharedPageBits) +
                     " bits. Use fewer --address-bits, or a larger --page-size.");
  }
  return add_table(geometry_.levels() - 1);
}

PhysicalAddress PageTables::add_table(unsigned level) {
  if (tables_ == kMostPageTables) refuse_large_footprint(kMostPageTables, "page tables");
  const std::uint64_t slack = aligns_ ? geometry_.table_bytes(level) - 1 : 0;
  const PhysicalAddress table{(raw(next_table_) + slack) & ~slack};
  next_table_ = table + round_up_for_table(geometry_.table_bytes(level));
  if (raw(next_table_) > bit(geometry_.ppn_bits() + kTableBits)) {
    throw InputError(
        "the page tables outgrow physical addresses. Split them into more levels with "
        "--table-bits.");
  }
  ++tables_;
  bytes_ += geometry_.table_bytes(level);
  return table;
}

// The host stores only the pieces of a large table that are used, so the limit counts those.
PhysicalAddress PageTables::entry_in(PhysicalAddress table, Page page, unsigned level) {
  constexpr unsigned kPieceBits = 10;
  const PhysicalAddress address = geometry_.entry_address(table, page, level);
  if (geometry_.index_bits(level) > kPieceBits) {
    used_pieces_.insert(raw(address) / geometry_.pte_bytes() >> kPieceBits);
    if (used_pieces_.size() > kMostPageTables)
      refuse_large_footprint(kMostPageTables, "separate stretches of page table");
  }
  return address;
}

PhysicalAddress PageTables::entry_address(PhysicalAddress root, Page page) {
  PhysicalAddress table = root;
  for (unsigned level = geometry_.levels() - 1; level > 0; --level) {
    const PhysicalAddress address = entry_in(table, page, level);
    Pte pointer{machine_.load(address)};
    if (!pte::has_all(pointer, pte::kValid)) {
      pointer = pte::pointer_to(add_table(level - 1));
      machine_.store(address, raw(pointer));
    }
    table = pte::table_of(pointer);
  }
  return entry_in(table, page, 0);
}

}  // namespace pagewave
