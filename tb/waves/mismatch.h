// The last cycles before a check of the RTL failed.
#pragma once

#include "tb/waves/signals.h"

namespace pagewave {

// Writes mismatch.vcd and .html, under a number if those exist. Then throws a CheckFailure that
// has `finding`, `what_is_drawn` and how to open them.
[[noreturn]] void fail_with_waveform(const std::string& finding, std::string_view what_is_drawn,
                                     std::vector<WaveSignal> signals,
                                     const std::vector<std::pair<Cycles, WaveValues>>& cycles);

}  // namespace pagewave
