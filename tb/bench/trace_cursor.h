// A place in a trace.
#pragma once

#include "tb/trace/trace.h"

namespace pagewave {

class TraceCursor {
 public:
  explicit TraceCursor(Trace& trace) : trace_(&trace) {}

  // How many references lie side by side from here on. At 0, refill.
  std::size_t at_hand() const { return batch_.size() - next_; }
  // Returns false at the end of the trace.
  bool refill() {
    next_ = 0;
    return trace_->read(batch_);
  }

  const Reference& front() const { return batch_[next_]; }
  void advance(std::size_t count) { next_ += count; }

 private:
  Trace* trace_;
  Batch batch_;
  std::size_t next_ = 0;
};

}  // namespace pagewave
