#pragma once

#include "tb/rtl/rtl_design.h"

namespace pagewave {

// The shared library of a design: from the cache, or else built now with a word on standard
// error. A design that does not compile is an InputError with the compiler's message.
std::filesystem::path verilated_library(const RtlSources& sources, const RtlDesign& design,
                                        bool line_coverage = false);

}  // namespace pagewave
