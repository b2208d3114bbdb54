// A few random address spaces over the same pages, and the changes that an OS might make to them.
// Their shape and their G bits never change, so no two entries in a TLB need ever overlap.
#pragma once

#include <unordered_set>

#include "hw/arch/random.h"
#include "tb/verify/behaviour/table_history.h"

namespace pagewave {

// Each differs from an earlier one in one bit, which tries every bit of the comparators.
std::vector<Page> pages_one_bit_apart(const Geometry& geometry, std::size_t count, Random& random);

class AddressSpaces {
 public:
  // With `plain`, every page is a base page that a user may load from.
  AddressSpaces(const Geometry& geometry, const std::vector<Page>& pages, Asid first_asid,
                bool plain, Random& random);

  TableHistory& tables() { return tables_; }
  // The root and the ASID of each.
  const std::vector<Context>& contexts() const { return contexts_; }

  // Every walk, of any page in any space, that ends at this PTE.
  std::vector<WalkEnd> walks_to(PhysicalAddress address, Cycles began) const;

  // Changes any one bit but G of the leaf at this address.
  void flip_bit(PhysicalAddress address, Cycles now);
  // Changes one entry on the way to a page, and does not fence.
  void change(PhysicalAddress root, Page page, Cycles now);
  // Makes the root's pointer on that way invalid, unless it is shared. A later change mends it.
  void detach(PhysicalAddress root, Page page, Cycles now);

 private:
  struct Slot {
    bool is_pointer;
    bool is_shared;  // by every address space, so that it may be global
    Pte sound;       // a pointer's proper value, or a leaf's G
  };

  std::uint64_t maybe(std::uint64_t chance, std::uint64_t bits) {
    return random_.percent(chance) ? bits : 0;
  }
  PhysicalAddress new_table();
  void map(PhysicalAddress root, Page page);
  void add_slot(PhysicalAddress address, Page page, unsigned level, bool is_shared);
  Pte any_entry(const Slot& slot, unsigned level);

  Geometry geometry_;
  std::vector<Page> pages_;
  bool plain_;
  Random& random_;
  TableHistory tables_;
  std::vector<Context> contexts_;
  std::unordered_map<PhysicalAddress, Slot> slots_;
  std::unordered_set<PhysicalAddress> used_tables_;
  std::vector<PhysicalAddress> tables_made_;  // the same, in order
};

}  // namespace pagewave
