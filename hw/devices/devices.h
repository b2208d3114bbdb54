// The board's devices, joined to the bus and to the hart's interrupt lines.
#pragma once

#include "hw/devices/clint.h"
#include "hw/devices/finisher.h"
#include "hw/devices/uart.h"
#include "hw/devices/virtio_block.h"

namespace pagewave {

class Devices {
 public:
  Finisher finisher;
  Clint clint;
  Plic plic;
  Uart uart;
  VirtioBlock drive;

  Devices(Timebase& clock, Ram& ram, SerialLine& console, Virtqueue::Buffer image,
          const DiskConfig& timing)
      : clint(clock),
        uart(console, plic, clock),
        drive(image, timing, ram, plic, clock),
        clock_(clock) {}

  // An address that no device has is an error.
  BusResponse serve(const BusRequest& request);

  // Does whatever has come due, and returns the bits of mip.
  std::uint64_t advance();
  // When that must next be done, unless a device is accessed first.
  Cycles next_event() const;
  // The first cycle in which a device may raise one of these bits of mip, if it is left alone.
  Cycles may_raise(std::uint64_t lines) const;

 private:
  const Timebase& clock_;
};

}  // namespace pagewave
