// The cycle count of a booted machine, and RISC-V's `time`, which follows from it.
#pragma once

#include "hw/arch/bits.h"
#include "hw/arch/types.h"

namespace pagewave {

class Timebase {
 public:
  static constexpr std::uint64_t kMhz = 10;  // of `time`, as on QEMU's virt

  explicit Timebase(std::uint32_t clock_mhz) : clock_mhz_(clock_mhz) {}

  Cycles now = 0;

  std::uint64_t time() const { return ticks() + offset_; }
  void set_time(std::uint64_t time) { offset_ = time - ticks(); }
  Cycles cycles_in(std::uint64_t microseconds) const { return microseconds * clock_mhz_; }

  // A cycle from which time() is at least `deadline`: the first, unless that has passed.
  Cycles cycle_of(std::uint64_t deadline) const {
    if (deadline <= time()) return 0;
    // Kernels turn a timer off by setting it centuries ahead.
    if (deadline - time() > kFurthest) return kForever;
    return ((deadline - offset_) * clock_mhz_ + kMhz - 1) / kMhz;
  }

 private:
  static constexpr std::uint64_t kFurthest = bit(44);  // 20 days

  std::uint64_t ticks() const { return now * kMhz / clock_mhz_; }

  std::uint64_t clock_mhz_;
  std::uint64_t offset_ = 0;
};

}  // namespace pagewave
