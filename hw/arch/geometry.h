// How a virtual address splits into table indices and an offset.
#pragma once

#include <algorithm>
#include <vector>

#include "hw/arch/bits.h"
#include "hw/arch/types.h"

namespace pagewave {

enum class Mode : std::uint8_t { kSv32, kSv39, kSv48, kSv57 };

constexpr std::array<std::string_view, 4> names_of(Mode /*tag*/) {
  return {"sv32", "sv39", "sv48", "sv57"};
}

// RISC-V's tables are 4 KiB whatever the page size. Any table starts on such a boundary, and
// pointers to tables count in that unit.
inline constexpr unsigned kTableBits = 12;
inline constexpr std::uint64_t kTableBytes = bit(kTableBits);

// Level 0 holds the leaves, and the root is at levels() - 1.
class Geometry {
 public:
  static constexpr unsigned kMostLevels = 7;

  constexpr explicit Geometry(Mode mode = Mode::kSv48, unsigned offset_bits = 12)
      : mode_(mode),
        offset_bits_(offset_bits),
        levels_(raw(mode) + 2U),
        pte_bytes_(mode == Mode::kSv32 ? 4 : 8) {
    for (unsigned level = 1; level <= levels_; ++level)
      add_level(level, mode == Mode::kSv32 ? 10 : 9);
    address_bits_ = std::min(64U, offset_bits + bits_below(levels_));
    address_mask_ = low_bits(address_bits_);
    sign_bit_ = mode == Mode::kSv32 ? 0 : bit(address_bits_ - 1);
  }

  // A geometry that a course has invented, with unsigned addresses. `index_bits` go from the root
  // down. Its PTEs lie `pte_bytes` apart, but each holds all the fields of a 64-bit one.
  Geometry(const std::vector<unsigned>& index_bits, unsigned offset_bits, unsigned pte_bytes)
      : is_own_(true),
        offset_bits_(offset_bits),
        levels_(static_cast<unsigned>(index_bits.size())),
        pte_bytes_(pte_bytes) {
    for (unsigned level = 1; level <= levels_; ++level)
      add_level(level, index_bits[levels_ - level]);
    address_bits_ = offset_bits + bits_below(levels_);
    address_mask_ = low_bits(address_bits_);
  }

  constexpr bool is_own() const { return is_own_; }
  constexpr Mode mode() const { return mode_; }  // means nothing if is_own()
  constexpr std::string_view name() const { return is_own_ ? "own" : name_of(mode_); }
  constexpr unsigned levels() const { return levels_; }
  constexpr unsigned offset_bits() const { return offset_bits_; }
  constexpr unsigned page_bits() const { return address_bits_ - offset_bits_; }
  constexpr unsigned address_bits() const { return address_bits_; }
  constexpr unsigned pte_bytes() const { return pte_bytes_; }
  constexpr unsigned word_bits() const { return mode_ == Mode::kSv32 ? 32 : 64; }  // of a PTE
  constexpr unsigned ppn_bits() const { return mode_ == Mode::kSv32 ? 22 : 44; }
  constexpr unsigned asid_bits() const { return mode_ == Mode::kSv32 ? 9 : 16; }
  constexpr std::uint64_t page_bytes() const { return bit(offset_bits_); }

  // The bits of a page number that the levels below this one take.
  constexpr unsigned bits_below(unsigned level) const { return index_starts_ >> 8 * level & 0xff; }
  // bits_below for every level, packed in one word with a byte for each.
  constexpr std::uint64_t index_starts() const { return index_starts_; }
  constexpr unsigned index_bits(unsigned level = 0) const {
    return bits_below(level + 1) - bits_below(level);
  }
  constexpr std::uint64_t table_bytes(unsigned level) const {
    return bit(index_bits(level)) * pte_bytes_;
  }

  // How many levels may hold a leaf. Any higher, its page would outgrow the physical addresses.
  constexpr unsigned leaf_levels() const {
    unsigned count = levels_;
    while (bits_below(count - 1) > ppn_bits()) --count;
    return count;
  }

  // The width of each level's index, from the root down.
  std::vector<unsigned> index_widths() const {
    std::vector<unsigned> widths;
    for (unsigned level = levels_; level-- > 0;) widths.push_back(index_bits(level));
    return widths;
  }

  // The bits above the translated ones must copy the top translated bit (if unsigned: be zero).
  // Adding the sign bit moves both canonical halves into [0, 2^address_bits).
  constexpr bool is_canonical(VirtualAddress address) const {
    return raw(address) + sign_bit_ <= address_mask_;
  }

  constexpr Page page_of(VirtualAddress address) const {
    return Page{(raw(address) & address_mask_) >> offset_bits_};
  }

  constexpr VirtualAddress address_of(Page page) const {
    return VirtualAddress{((raw(page) << offset_bits_) ^ sign_bit_) - sign_bit_};
  }

  constexpr Frame frame_of(PhysicalAddress address) const {
    return Frame{raw(address) >> offset_bits_};
  }

  constexpr PhysicalAddress address_in(Frame frame, VirtualAddress address) const {
    return PhysicalAddress{raw(frame) << offset_bits_ | (raw(address) & (page_bytes() - 1))};
  }

  // The page-number bits that a leaf at `level` passes through untranslated.
  constexpr std::uint64_t superpage_mask(unsigned level) const {
    return bit(bits_below(level)) - 1;
  }

  constexpr std::uint64_t index_of(Page page, unsigned level) const {
    return (raw(page) & superpage_mask(level + 1)) >> bits_below(level);
  }

  constexpr PhysicalAddress entry_address(PhysicalAddress table, Page page, unsigned level) const {
    return table + index_of(page, level) * pte_bytes_;
  }

 private:
  constexpr void add_level(unsigned above, unsigned bits) {
    index_starts_ |= std::uint64_t{bits_below(above - 1) + bits} << 8 * above;
  }

  bool is_own_ = false;
  Mode mode_ = Mode::kSv48;
  unsigned offset_bits_;
  unsigned levels_;
  unsigned pte_bytes_;
  std::uint64_t index_starts_ = 0;
  unsigned address_bits_ = 0;
  std::uint64_t address_mask_ = 0;
  std::uint64_t sign_bit_ = 0;
};

}  // namespace pagewave
