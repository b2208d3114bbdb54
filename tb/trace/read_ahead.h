#pragma once

#include "tb/trace/trace.h"

namespace pagewave {

// Unpacks and parses `source` on a second thread, a few batches ahead of the reader.
std::unique_ptr<Trace> read_ahead(std::unique_ptr<Trace> source);

}  // namespace pagewave
