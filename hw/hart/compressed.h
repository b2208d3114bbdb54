// The C extension. Each 16-bit instruction is short for one of 32 bits.
#pragma once

#include <array>

#include "hw/hart/instruction.h"

namespace pagewave {

constexpr bool is_compressed(std::uint32_t parcel) { return (parcel & 3) != 3; }

// What each stands for. A reserved one, or one for floating point, gives 0, which is illegal too.
using Expansions = std::array<Instruction, bit(16)>;
const Expansions& expansions();

}  // namespace pagewave
