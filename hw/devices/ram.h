// The board's RAM, which starts as zero. The host must be little-endian, as the guest is.
#pragma once

#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

#include "hw/arch/bits.h"
#include "hw/devices/board_map.h"

namespace pagewave {

class Ram {
 public:
  // With calloc, the host pays only for the pages that are used.
  explicit Ram(std::uint64_t bytes)
      : size_(bytes), bytes_(static_cast<char*>(std::calloc(bytes, 1)), std::free) {
    if (!bytes_) throw std::bad_alloc();
  }

  std::uint64_t size() const { return size_; }
  PhysicalAddress end() const { return board_map::kRam + size_; }
  bool holds(PhysicalAddress address) const { return offset_of(address) < size_; }
  bool holds(PhysicalAddress address, std::uint64_t bytes) const {
    return offset_of(address) <= size_ && bytes <= size_ - offset_of(address);
  }

  // From here on, it must hold the address.
  char* at(PhysicalAddress address) const { return bytes_.get() + offset_of(address); }

  template <class Value = std::uint64_t>
  Value read(PhysicalAddress address) const {
    Value value;
    std::memcpy(&value, at(address), sizeof value);
    return value;
  }

  template <class Value>
  void write(PhysicalAddress address, const Value& value) {
    std::memcpy(at(address), &value, sizeof value);
  }

  // Those bytes of an aligned word whose bits are set in `strobes`.
  void write_lanes(PhysicalAddress address, std::uint8_t strobes, std::uint64_t word) {
    const std::uint64_t mask = kMasks[strobes];
    write(address, (read(address) & ~mask) | (word & mask));
  }

 private:
  static constexpr std::array<std::uint64_t, 256> kMasks = [] {
    std::array<std::uint64_t, 256> masks{};
    for (std::size_t strobes = 1; strobes < masks.size(); ++strobes)
      masks[strobes] = masks[strobes / 2] << 8 | (strobes % 2 * 0xff);
    return masks;
  }();

  static std::uint64_t offset_of(PhysicalAddress address) {
    return raw(address) - raw(board_map::kRam);
  }

  std::uint64_t size_;
  std::unique_ptr<char, void (*)(void*)> bytes_;
};

}  // namespace pagewave
