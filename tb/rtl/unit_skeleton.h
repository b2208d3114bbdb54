// The start of a wrapper that joins a course's own module to the ports of a translation_unit.
#pragma once

#include "tb/rtl/verilog_text.h"

namespace pagewave {

// The vectors are as wide as the geometry makes them. Nothing is joined, since a guess could be
// wrong.
std::string unit_skeleton(const VerilogWords& module, const Geometry& geometry, RefillBy refill);

}  // namespace pagewave
