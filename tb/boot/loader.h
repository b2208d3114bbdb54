// Puts the firmware, the kernel, the initrd and the device tree in RAM.
#pragma once

#include "hw/devices/ram.h"
#include "tb/boot/boot_config.h"
#include "tb/boot/symbols.h"

namespace pagewave {

struct Guest {
  VirtualAddress entry{};
  // The hart's number, the device tree, and what OpenSBI's fw_dynamic needs to find the kernel.
  std::array<std::uint64_t, 3> arguments{};
  Symbols symbols;
};

Guest load_guest(const BootConfig& config, Ram& ram);

}  // namespace pagewave
