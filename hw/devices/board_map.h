// Where things are on the board. It is the part of QEMU's `virt` that kernels use, with the MMU's
// two interrupts on sources that are free there.
#pragma once

#include "hw/arch/types.h"

namespace pagewave::board_map {

struct Window {
  PhysicalAddress base;
  std::uint64_t bytes;
};

inline constexpr Window kFinisher{PhysicalAddress{0x10'0000}, 0x1000};
inline constexpr Window kClint{PhysicalAddress{0x200'0000}, 0x1'0000};
inline constexpr Window kPlic{PhysicalAddress{0xc00'0000}, 0x60'0000};
inline constexpr Window kUart{PhysicalAddress{0x1000'0000}, 0x100};
inline constexpr Window kDrive{PhysicalAddress{0x1000'1000}, 0x1000};
inline constexpr PhysicalAddress kRam{0x8000'0000};

// The PLIC's sources.
enum class Source : std::uint8_t { kDrive = 1, kUart = 10, kTick = 12, kLog = 13 };

}  // namespace pagewave::board_map
