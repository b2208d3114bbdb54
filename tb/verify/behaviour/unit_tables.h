// Page tables that a user's translation unit has the ports for: base pages only, with frames and
// tables no higher than it can name.
#pragma once

#include <map>

#include "hw/arch/pte.h"
#include "hw/arch/random.h"
#include "tb/config/own_unit.h"

namespace pagewave {

class UnitTables {
 public:
  UnitTables(const OwnUnit& unit, const Geometry& geometry, Random& random);

  // Empty if the unit can reach no more tables.
  std::optional<PhysicalAddress> new_table(unsigned level);
  // Where a page's leaf is, after adding the tables that lead there. Empty as above.
  std::optional<PhysicalAddress> leaf_address(PhysicalAddress root, Page page);

  // One pointer at a time can have its valid bit clear, and still name its table.
  void cut_pointer(PhysicalAddress root, Page page);
  // Returns false if none was cut.
  bool mend_pointer();
  bool is_cut_off(PhysicalAddress root, Page page) const;

  // A valid leaf for some frame, with only such flaws as the unit is to notice.
  Pte any_leaf();

  // The rest of memory is zero.
  Pte read(PhysicalAddress address) const;
  void write(PhysicalAddress address, Pte entry) { words_[address] = entry; }

 private:
  std::vector<PhysicalAddress> pointers_to(PhysicalAddress root, Page page) const;

  const OwnUnit& unit_;
  Geometry geometry_;
  Random& random_;
  std::map<PhysicalAddress, Pte> words_;
  std::map<std::uint64_t, std::uint64_t> tables_;  // where each starts, and ends
  std::uint64_t last_table_ = 0;
  std::optional<PhysicalAddress> cut_;
};

}  // namespace pagewave
