// --limit and --warm-up, for any kind of trace.
#pragma once

#include "tb/trace/trace.h"

namespace pagewave {

// Ends right after `length` references, and reads no more of `source` than it must.
std::unique_ptr<Trace> limit_trace(std::unique_ptr<Trace> source, std::uint64_t length);

// Throws an InputError unless some of the `references` that there were came after the warm-up.
void require_more_than_warm_up(std::uint64_t warm_up, std::uint64_t references);

}  // namespace pagewave
