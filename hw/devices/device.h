// Something with registers at physical addresses.
#pragma once

#include <cstdint>

namespace pagewave {

class Device {
 public:
  virtual ~Device() = default;

  // `offset` is from its base. An access has from 1 to 8 bytes, and a read may return more.
  virtual std::uint64_t read(std::uint64_t offset) = 0;
  virtual void write(std::uint64_t offset, std::uint64_t value, unsigned bytes) = 0;
};

// `whole`, with some of its bytes replaced.
constexpr std::uint64_t with_bytes(std::uint64_t whole, std::uint64_t first, unsigned bytes,
                                   std::uint64_t value) {
  const std::uint64_t mask = ~std::uint64_t{0} >> (64 - 8 * bytes) << 8 * first;
  return (whole & ~mask) | (value << 8 * first & mask);
}

}  // namespace pagewave
