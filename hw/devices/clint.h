// The core-local interruptor: machine mode's timer and software interrupt.
#pragma once

#include "hw/devices/device.h"
#include "hw/hart/timebase.h"
#include "hw/hart/trap.h"

namespace pagewave {

class Clint final : public Device {
 public:
  explicit Clint(Timebase& clock) : clock_(clock) {}

  std::uint64_t read(std::uint64_t offset) override {
    const std::uint64_t lane = offset % 8;
    if (offset - lane == kMtimecmp) return mtimecmp_ >> 8 * lane;
    if (offset - lane == kMtime) return clock_.time() >> 8 * lane;
    return offset == kMsip && msip_ ? 1 : 0;
  }

  void write(std::uint64_t offset, std::uint64_t value, unsigned bytes) override {
    const std::uint64_t lane = offset % 8;
    if (offset - lane == kMtimecmp) mtimecmp_ = with_bytes(mtimecmp_, lane, bytes, value);
    if (offset - lane == kMtime) clock_.set_time(with_bytes(clock_.time(), lane, bytes, value));
    if (offset == kMsip) msip_ = (value & 1) != 0;
  }

  Cycles timer_due() const { return clock_.cycle_of(mtimecmp_); }
  // Its bits of mip.
  std::uint64_t lines() const {
    return (msip_ ? bit_of(Interrupt::kMachineSoftware) : 0) |
           (clock_.time() >= mtimecmp_ ? bit_of(Interrupt::kMachineTimer) : 0);
  }

 private:
  static constexpr std::uint64_t kMsip = 0;
  static constexpr std::uint64_t kMtimecmp = 0x4000;
  static constexpr std::uint64_t kMtime = 0xbff8;

  Timebase& clock_;
  std::uint64_t mtimecmp_ = low_bits(64);
  bool msip_ = false;
};

}  // namespace pagewave
