#include "tb/verify/behaviour/unit_tables.h"

#include <algorithm>
#include <utility>

namespace pagewave {

UnitTables::UnitTables(const OwnUnit& unit, const Geometry& geometry, Random& random)
    : unit_(unit), geometry_(geometry), random_(random) {}

// Each lies on a boundary of its own size, so a walker may join an index to it as well as add it.
std::optional<PhysicalAddress> UnitTables::new_table(unsigned level) {
  constexpr int kMostTries = 50;
  const std::uint64_t bytes = geometry_.table_bytes(level);
  const unsigned low = std::max(kTableBits, ceil_log2(bytes));
  const unsigned reach = unit_.table_bits(geometry_);
  if (ceil_log2(bytes) > reach) return std::nullopt;
  const unsigned bits = reach - std::min(low, reach);
  for (int tries = 0; tries < kMostTries; ++tries) {
    const bool is_near = bits > 0 && !tables_.empty() && random_.percent(50);
    const std::uint64_t start =
        (is_near ? last_table_ >> low ^ bit(random_.below(bits)) : random_.below(bit(bits))) << low;
    const auto after = tables_.lower_bound(start + bytes);
    if (after != tables_.begin() && std::prev(after)->second > start) continue;
    tables_.emplace(start, start + bytes);
    last_table_ = start;
    return PhysicalAddress{start};
  }
  return std::nullopt;
}

std::optional<PhysicalAddress> UnitTables::leaf_address(PhysicalAddress root, Page page) {
  PhysicalAddress table = root;
  for (unsigned level = geometry_.levels() - 1; level > 0; --level) {
    const PhysicalAddress address = geometry_.entry_address(table, page, level);
    if (!pte::is_pointer(read(address))) {
      const std::optional<PhysicalAddress> added = new_table(level - 1);
      if (!added) return std::nullopt;
      write(address, pte::pointer_to(*added));
    }
    table = pte::table_of(read(address));
  }
  return geometry_.entry_address(table, page, 0);
}

std::vector<PhysicalAddress> UnitTables::pointers_to(PhysicalAddress root, Page page) const {
  std::vector<PhysicalAddress> pointers;
  PhysicalAddress table = root;
  for (unsigned level = geometry_.levels() - 1; level > 0; --level)
    table = pte::table_of(read(pointers.emplace_back(geometry_.entry_address(table, page, level))));
  return pointers;
}

void UnitTables::cut_pointer(PhysicalAddress root, Page page) {
  const std::vector<PhysicalAddress> pointers = pointers_to(root, page);
  const PhysicalAddress chosen = pointers.at(random_.below(pointers.size()));
  write(chosen, pte::without(read(chosen), pte::kValid));
  cut_ = chosen;
}

bool UnitTables::mend_pointer() {
  const std::optional<PhysicalAddress> cut = std::exchange(cut_, std::nullopt);
  if (cut) write(*cut, pte::with(read(*cut), pte::kValid));
  return cut.has_value();
}

bool UnitTables::is_cut_off(PhysicalAddress root, Page page) const {
  if (!cut_) return false;
  const std::vector<PhysicalAddress> pointers = pointers_to(root, page);
  return std::count(pointers.begin(), pointers.end(), *cut_) != 0;
}

Pte UnitTables::any_leaf() {
  std::uint64_t flags = low_bits(8) & ~pte::kGlobal;
  if (unit_.has("store_i") && random_.percent(20)) flags &= ~pte::kWrite;
  if (unit_.keeps_r_and_m() && random_.percent(60)) flags &= ~pte::kModified;
  if (unit_.keeps_r_and_m() && random_.percent(50)) flags &= ~pte::kReferenced;
  return pte::make(random_.below(bit(unit_.frame_bits(geometry_))), flags);
}

Pte UnitTables::read(PhysicalAddress address) const {
  const auto found = words_.find(address);
  return found != words_.end() ? found->second : Pte{};
}

}  // namespace pagewave
