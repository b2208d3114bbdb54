// The tags of one cache, of any level. It knows nothing of its neighbours: see CacheHierarchy.
#pragma once

#include <optional>
#include <vector>

#include "hw/cache/cache_listener.h"
#include "hw/tlb/way_chooser.h"

namespace pagewave {

class Cache {
 public:
  using Slot = std::uint32_t;  // set * ways + way

  struct Line {
    ByteRange range;
    bool dirty = false;
  };

  Cache(const CacheConfig& config, std::uint32_t seed);

  const CacheConfig& config() const { return config_; }

  // Under a virtual index a line may be in several sets at once, and `vaddr` says which to search.
  std::optional<Slot> find(PhysicalAddress address, VirtualAddress vaddr) {
    const std::uint64_t number = raw(address) >> config_.offset_bits;
    Slot& hint = hints_[number & hint_mask_];
    if (numbers_[hint] == number && !config_.indexes_virtually) return hint;
    if (number < lines_mapped() && !is_in_map(number)) return std::nullopt;
    const Slot first = config_.set_of(address, vaddr) * config_.ways;
    for (Slot slot = first; slot < first + config_.ways; ++slot) {
      if (numbers_[slot] == number) return hint = slot;
    }
    return std::nullopt;
  }
  std::optional<Slot> find(PhysicalAddress address) {
    return find(address, VirtualAddress{raw(address)});
  }

  void note_hit(Slot slot) { chooser_.on_hit(TlbSlot{slot}); }
  void note_write(Slot slot, bool is_write) { dirty_[slot] |= is_write ? 1 : 0; }
  void set_dirty(Slot slot, bool dirty) { dirty_[slot] = dirty ? 1 : 0; }

  // Where the line of this address is to go: an empty way, or else the policy's victim.
  Slot choose(PhysicalAddress address) { return choose_in(config_.set_of(address)); }
  Slot choose_in(std::uint32_t set) { return raw(chooser_.choose(set)); }
  const WayChooser& chooser() const { return chooser_; }
  void fill(Slot slot, PhysicalAddress address);
  void drop(Slot slot);

  bool is_valid(Slot slot) const { return numbers_[slot] != kEmpty; }
  Line line_in(Slot slot) const {
    return {{PhysicalAddress{numbers_[slot] << config_.offset_bits}, config_.line_bytes()},
            dirty_[slot] != 0};
  }

  // How many sets may hold a part of a range of whole lines, and the slots that do.
  std::uint64_t sets_under(ByteRange range) const;
  std::vector<Slot> slots_holding(ByteRange range) const;
  // The same, in place of what `slots` held.
  void list_slots_holding(ByteRange range, std::vector<Slot>& slots) const;

 private:
  static constexpr std::uint64_t kEmpty = ~std::uint64_t{0};

  std::uint64_t lines_mapped() const { return 64 * std::uint64_t{map_.size()}; }
  bool is_in_map(std::uint64_t number) const { return (map_[number / 64] >> number % 64 & 1) != 0; }
  void map(std::uint64_t number);
  void unmap(std::uint64_t number);
  void scan_sets(ByteRange range, std::vector<Slot>& slots) const;

  CacheConfig config_;
  std::vector<std::uint64_t> numbers_;  // of the lines: tag and set together
  std::vector<std::uint8_t> dirty_;
  WayChooser chooser_;
  // The rest spares the host most searches, and changes no result.
  std::vector<Slot> hints_;  // where each line was last seen
  std::uint64_t hint_mask_;
  std::vector<std::uint64_t> map_;  // a bit for each line at the start of memory: is it here?
  std::uint64_t most_lines_mapped_;
};

}  // namespace pagewave
