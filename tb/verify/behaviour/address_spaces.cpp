#include "tb/verify/behaviour/address_spaces.h"

namespace pagewave {

std::vector<Page> pages_one_bit_apart(const Geometry& geometry, std::size_t count, Random& random) {
  const unsigned page_bits = geometry.page_bits();
  std::vector<Page> pages = {Page{random.percent(10) ? 0 : random.below(bit(page_bits))}};
  while (pages.size() < count) {
    const std::uint64_t flip =
        bit(random.below(random.percent(25) ? std::min(3U, page_bits) : page_bits));
    pages.push_back(Page{raw(pages[random.below(pages.size())]) ^ flip});
  }
  return pages;
}

AddressSpaces::AddressSpaces(const Geometry& geometry, const std::vector<Page>& pages,
                             Asid first_asid, bool plain, Random& random)
    : geometry_(geometry), pages_(pages), plain_(plain), random_(random), tables_(geometry) {
  // ASIDs that differ in one bit try every bit of the comparators.
  for (const std::uint64_t flip :
       {std::uint64_t{0}, bit(random.below(8)), bit(8 + random.below(geometry.asid_bits() - 8))}) {
    contexts_.push_back({new_table(), Asid{static_cast<std::uint16_t>(raw(first_asid) ^ flip)}});
  }
  for (const Page page : pages) {
    for (const Context& context : contexts_) map(context.root, page);
  }
}

// Most differ from an earlier one in one bit, which tries every bit of a walk cache's comparators.
PhysicalAddress AddressSpaces::new_table() {
  unsigned least_bit = kTableBits;
  for (unsigned level = 0; level < geometry_.levels(); ++level)
    least_bit = std::max(least_bit, ceil_log2(geometry_.table_bytes(level)));
  const unsigned free_bits = geometry_.ppn_bits() + kTableBits - least_bit;
  // The very largest tables leave no room for several; theirs may overlap, but their entries do
  // not.
  const unsigned shift = free_bits < 20 ? kTableBits : least_bit;
  const unsigned bits = geometry_.ppn_bits() + kTableBits - shift;
  for (;;) {
    PhysicalAddress table{random_.below(bit(bits)) << shift};
    if (!tables_made_.empty() && shift == least_bit && random_.percent(80)) {
      const PhysicalAddress earlier = tables_made_[random_.below(tables_made_.size())];
      table = PhysicalAddress{raw(earlier) ^ bit(shift + random_.below(bits))};
    }
    if (used_tables_.insert(table).second) return tables_made_.emplace_back(table);
  }
}

std::vector<WalkEnd> AddressSpaces::walks_to(PhysicalAddress address, Cycles began) const {
  std::vector<WalkEnd> found;
  for (const Page page : pages_) {
    for (const Context& context : contexts_) {
      for (const WalkEnd& end : tables_.walks(geometry_.address_of(page), context, began)) {
        if (end.address == address) found.push_back(end);
      }
    }
  }
  return found;
}

void AddressSpaces::map(PhysicalAddress root, Page page) {
  Slot slot{true, false, pte::pointer_to(root)};
  for (unsigned level = geometry_.levels() - 1; slot.is_pointer; --level) {
    const PhysicalAddress address = geometry_.entry_address(pte::table_of(slot.sound), page, level);
    if (slots_.count(address) == 0) add_slot(address, page, level, slot.is_shared);
    slot = slots_.at(address);
  }
}

void AddressSpaces::add_slot(PhysicalAddress address, Page page, unsigned level, bool is_shared) {
  const bool is_pointer =
      level > 0 && (plain_ || level >= geometry_.leaf_levels() || random_.percent(88));
  const bool starts_sharing = is_pointer && !plain_ && random_.percent(30) &&
                              level == geometry_.levels() - 1 &&
                              address == geometry_.entry_address(contexts_[0].root, page, level);
  Slot slot{is_pointer, is_shared || starts_sharing,
            is_pointer ? pte::pointer_to(new_table()) : Pte{}};
  if (slot.is_shared) slot.sound = pte::with(slot.sound, maybe(is_pointer ? 15 : 50, pte::kGlobal));
  const auto place = [&](PhysicalAddress at) {
    slots_.emplace(at, slot);
    tables_.write(at, is_pointer ? slot.sound : any_entry(slot, level), 0);
  };
  if (!starts_sharing) return place(address);
  for (const Context& context : contexts_)
    place(geometry_.entry_address(context.root, page, level));
}

// Mostly sound, and now and then with one thing wrong.
Pte AddressSpaces::any_entry(const Slot& slot, unsigned level) {
  const std::uint64_t reserved = geometry_.word_bits() == 64 ? bit(54 + random_.below(10)) : 0;
  const std::uint64_t software = random_.next() & (pte::kSoftware0 | pte::kSoftware1);
  if (slot.is_pointer) {
    const std::array flaws = {pte::kValid,      pte::kWrite,    pte::kUser,
                              pte::kReferenced, pte::kModified, reserved};
    return Pte{raw(slot.sound) ^ software ^ maybe(70, flaws.at(random_.below(flaws.size())))};
  }
  const std::uint64_t ppn =
      random_.below(bit(geometry_.ppn_bits())) & ~geometry_.superpage_mask(level);
  if (plain_) return pte::make(ppn, pte::kValid | pte::kRead | pte::kUser | pte::kReferenced);

  std::uint64_t flags = raw(slot.sound) | software | pte::kValid |
                        maybe(80, pte::kRead | maybe(75, pte::kWrite)) | maybe(80, pte::kUser) |
                        maybe(50, pte::kReferenced) | maybe(40, pte::kModified);
  flags |= maybe((flags & pte::kRead) != 0 ? 70 : 100, pte::kExecute);
  if (random_.percent(level == 0 ? 85 : 75)) return pte::make(ppn, flags);
  switch (random_.below(level == 0 ? 4 : 6)) {
    case 0: return pte::make(ppn, flags & ~pte::kValid);
    case 1: return pte::make(ppn, (flags & ~pte::kRead) | pte::kWrite);
    case 2: return pte::make(ppn, flags | reserved);
    default: break;
  }
  if (level == 0) return pte::pointer_to(new_table());
  return pte::make(ppn | bit(random_.below(geometry_.bits_below(level))), flags);
}

void AddressSpaces::flip_bit(PhysicalAddress address, Cycles now) {
  const auto slot = slots_.find(address);
  if (slot == slots_.end() || slot->second.is_pointer) return;
  const std::uint64_t flip = bit(random_.below(geometry_.word_bits())) & ~pte::kGlobal;
  const Pte changed{raw(tables_.read(address)) ^ flip};
  if (pte::is_leaf(changed)) tables_.write(address, changed, now);
}

void AddressSpaces::detach(PhysicalAddress root, Page page, Cycles now) {
  const PhysicalAddress address = geometry_.entry_address(root, page, geometry_.levels() - 1);
  const Slot& slot = slots_.at(address);
  if (slot.is_pointer && !slot.is_shared)
    tables_.write(address, pte::without(slot.sound, pte::kValid), now);
}

void AddressSpaces::change(PhysicalAddress root, Page page, Cycles now) {
  PhysicalAddress table = root;
  for (unsigned level = geometry_.levels() - 1;; --level) {
    const PhysicalAddress address = geometry_.entry_address(table, page, level);
    const Slot& slot = slots_.at(address);
    const Pte old = tables_.read(address);
    if (slot.is_pointer && !pte::is_well_formed(old))
      return tables_.write(address, slot.sound, now);
    if (!slot.is_pointer && random_.percent(25)) {
      const std::uint64_t cleared = pte::kReferenced | maybe(50, pte::kModified);
      return tables_.write(address, pte::without(old, cleared), now);
    }
    if (!slot.is_pointer && random_.percent(25)) return flip_bit(address, now);
    // Each root has its own copy of a shared pointer, and the copies must agree on what is global.
    const bool has_copies = slot.is_shared && table == root;
    if (!slot.is_pointer || (!has_copies && random_.percent(6))) {
      return tables_.write(address, any_entry(slot, level), now);
    }
    table = pte::table_of(slot.sound);
  }
}

}  // namespace pagewave
