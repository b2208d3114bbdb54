#include "tb/trace/limited_trace.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/io/terminal.h"

namespace pagewave {
namespace {

// It is as if the trace ended there, so local scope gives no share to a process that comes later.
// References that a killed process never made count toward the limit too.
class LimitedTrace final : public Trace {
 public:
  LimitedTrace(std::unique_ptr<Trace> source, std::uint64_t length)
      : source_(std::move(source)), left_(length) {}

  bool read(Batch& batch) override {
    if (left_ == 0) {
      // A .pwt names its processes only at its end.
      while (lacks_pids() && source_->read(batch)) throw_if_interrupted();
      batch.clear();
      return false;
    }
    source_->read(batch);
    std::size_t kept = 0;
    for (; kept < batch.size() && left_ > 0; ++kept) {
      if (!batch[kept].is_tick) --left_;
      processes_ = std::max<std::size_t>(processes_, raw(batch[kept].process) + 1U);
    }
    batch.resize(kept);
    return kept > 0;
  }

  // Processes are numbered as they are met, so those that came too late are the last.
  TraceNotes notes() const override {
    TraceNotes notes = source_->notes();
    notes.pids.resize(std::min(notes.pids.size(), processes_));
    return notes;
  }

 private:
  bool lacks_pids() const {
    const TraceNotes notes = source_->notes();
    return notes.names_processes && notes.pids.empty();
  }

  std::unique_ptr<Trace> source_;
  std::uint64_t left_;
  std::size_t processes_ = 0;
};

}  // namespace

std::unique_ptr<Trace> limit_trace(std::unique_ptr<Trace> source, std::uint64_t length) {
  return std::make_unique<LimitedTrace>(std::move(source), length);
}

void require_more_than_warm_up(std::uint64_t warm_up, std::uint64_t references) {
  if (warm_up == 0 || references > warm_up) return;
  throw InputError(
      fmt::format("--warm-up {}: there were only {} references, so none was counted. Lower it.",
                  warm_up, references));
}

}  // namespace pagewave
