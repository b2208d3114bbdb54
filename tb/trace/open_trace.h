#pragma once

#include "tb/trace/trace.h"

namespace pagewave {

// A trace as the command line names it.
struct TraceInput {
  enum class Kind : std::uint8_t { kFile, kRefs, kWorkload };

  Kind kind = Kind::kFile;
  std::string text;
};

std::unique_ptr<Trace> open_trace(const TraceInput& input, const TraceOptions& options);

}  // namespace pagewave
