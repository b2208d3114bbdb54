#include "tb/trace/open_trace.h"

#include "tb/trace/limited_trace.h"
#include "tb/trace/trace_file.h"
#include "tb/trace/typed_refs.h"
#include "tb/trace/workloads.h"

namespace pagewave {
namespace {

std::unique_ptr<Trace> open_whole_trace(const TraceInput& input, const TraceOptions& options) {
  if (input.kind == TraceInput::Kind::kRefs) return read_typed_refs(input.text, options);
  if (input.kind == TraceInput::Kind::kWorkload) return generate_workload(input.text, options);
  return read_trace_file(ByteStream(input.text), options);
}

}  // namespace

std::unique_ptr<Trace> open_trace(const TraceInput& input, const TraceOptions& options) {
  std::unique_ptr<Trace> trace = open_whole_trace(input, options);
  if (options.limit == 0) return trace;
  return limit_trace(std::move(trace), options.length());
}

}  // namespace pagewave
