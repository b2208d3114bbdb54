// A split virtqueue of virtio 1: the rings in RAM through which a driver hands over buffers.
#pragma once

#include <optional>
#include <vector>

#include "hw/devices/ram.h"

namespace pagewave {

class Virtqueue {
 public:
  static constexpr std::uint32_t kLargest = 256;

  struct Buffer {
    char* bytes;
    std::uint64_t size;
  };

  struct Chain {
    std::uint16_t head = 0;
    std::vector<Buffer> readable;  // by the device
    std::vector<Buffer> writable;
  };

  // The driver sets these.
  std::uint32_t size = 0;
  bool is_ready = false;
  PhysicalAddress descriptors{};
  PhysicalAddress available{};
  PhysicalAddress used{};

  // The next chain that the driver has offered. One that is malformed is a CheckFailure.
  std::optional<Chain> take(const Ram& ram);
  void give_back(Ram& ram, const Chain& chain, std::uint32_t bytes_written);

 private:
  std::uint16_t taken_ = 0;
  std::uint16_t given_back_ = 0;
};

}  // namespace pagewave
