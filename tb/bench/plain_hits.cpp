// The bench's side of an engine's short cut, which runs many TLB hits in one call and shows them to
// no observer. It spares the host time, and changes no result.
#include <algorithm>

#include "tb/bench/bench.h"

namespace pagewave {

[[gnu::flatten]] bool Bench::execute_next(VirtualTime end, Thread& thread, TraceCursor& cursor) {
  const ProcessId process = cursor.front().process;
  if (!driver_.execute(thread, cursor.front())) return false;
  cursor.advance(1);
  const bool is_watched = observers_.size() > (knows_future_ ? 1 : 0);
  if (config_.engine != EngineKind::kFast || is_watched || cursor.at_hand() == 0 ||
      cursor.front().process != process || driver_.time() >= end)
    return true;
  const Reference* first = &cursor.front();
  const auto most = std::min<std::uint64_t>(
      {cursor.at_hand(), end - driver_.time(), next_milestone_ - driver_.position()});
  const std::size_t hits = driver_.run_plain_hits(thread, first, most);
  if (knows_future_)
    oracle_->on_plain_hits(first, hits, driver_.references() - hits, driver_.position() - hits);
  cursor.advance(hits);
  return true;
}

std::size_t ReferenceDriver::run_plain_hits(Thread& thread, const Reference* first,
                                            std::size_t most) {
  if (trims_) return 0;
  const std::size_t hits = cpu_.run_plain_hits(first, most);
  thread.counts.references += hits;
  thread.counts.tlb_hits += hits;
  references_ += hits;
  time_ += hits;
  take_log_interrupt();
  return hits;
}

std::size_t Cpu::run_plain_hits(const Reference* first, std::size_t most) {
  set_activity(Activity::kData);
  const std::size_t hits = engine_.run_plain_hits(first, most);
  cycles_[raw(Activity::kLookup)] += hits;
  const Cycles stall = engine_.stall_in_plain_hits();
  cycles_[raw(Activity::kTrackerStall)] += stall;
  charged_until_ += hits + stall;
  return hits;
}

}  // namespace pagewave
