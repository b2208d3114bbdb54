#pragma once

#include "tb/io/byte_stream.h"
#include "tb/trace/trace.h"

namespace pagewave {

// Recognises the format from the first bytes, unless the options name it.
std::unique_ptr<Trace> read_trace_file(ByteStream bytes, const TraceOptions& options);

}  // namespace pagewave
