// A module round the MMU that spares the host time, and changes no result.
//
// Verilator works out all the logic behind a top module's inputs afresh each time that it is
// called, which is twice in a cycle. The harness holds the inputs in registers, which the shim
// loads only if one has changed.
#pragma once

#include "tb/rtl/adapted_rtl.h"

namespace pagewave {

inline constexpr std::string_view kHarness = "pagewave_harness";

// Only a whole MMU runs for long, and only our own top module's ports are known for sure.
bool fits_harness(const AdaptedRtl& rtl);
// It has the top module's ports, each but the clock 64 bits wide, and load_i.
std::string harness_for(const RtlDesign& design);

}  // namespace pagewave
