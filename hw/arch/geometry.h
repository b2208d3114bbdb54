// How a virtual address splits into table indices and an offset.
#pragma once

#include <algorithm>

#include "hw/arch/bits.h"
#include "hw/arch/types.h"

namespace pagewave {

enum class Mode : std::uint8_t { kSv32, kSv39, kSv48, kSv57 };

constexpr std::array<std::string_view, 4> names_of(Mode /*tag*/) {
  return {"sv32", "sv39", "sv48", "sv57"};
}

// Tables are 4 KiB whatever the page size, and pointers to them count in that unit.
inline constexpr unsigned kTableBits = 12;
inline constexpr std::uint64_t kTableBytes = bit(kTableBits);

class Geometry {
 public:
  constexpr explicit Geometry(Mode mode = Mode::kSv48, unsigned offset_bits = 12)
      : mode_(mode),
        offset_bits_(offset_bits),
        levels_(raw(mode) + 2U),
        index_bits_(mode == Mode::kSv32 ? 10 : 9),
        address_bits_(std::min(64U, offset_bits + levels_ * index_bits_)),
        address_mask_(low_bits(address_bits_)),
        sign_bit_(mode == Mode::kSv32 ? 0 : bit(address_bits_ - 1)) {}

  constexpr Mode mode() const { return mode_; }
  constexpr unsigned levels() const { return levels_; }
  constexpr unsigned index_bits() const { return index_bits_; }
  constexpr unsigned offset_bits() const { return offset_bits_; }
  constexpr unsigned address_bits() const { return address_bits_; }
  constexpr unsigned pte_bytes() const { return mode_ == Mode::kSv32 ? 4 : 8; }
  constexpr unsigned ppn_bits() const { return mode_ == Mode::kSv32 ? 22 : 44; }
  constexpr std::uint64_t page_bytes() const { return bit(offset_bits_); }

  // The bits above the translated ones must copy the top translated bit (Sv32: be zero).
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
    return bit(std::uint64_t{level} * index_bits_) - 1;
  }

  constexpr PhysicalAddress entry_address(PhysicalAddress table, Page page, unsigned level) const {
    const std::uint64_t index = (raw(page) >> (level * index_bits_)) & (bit(index_bits_) - 1);
    return table + index * pte_bytes();
  }

 private:
  Mode mode_;
  unsigned offset_bits_;
  unsigned levels_;
  unsigned index_bits_;
  unsigned address_bits_;
  std::uint64_t address_mask_;
  std::uint64_t sign_bit_;
};

}  // namespace pagewave
