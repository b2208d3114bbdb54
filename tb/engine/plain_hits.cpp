// The fast engine's short cut: a tight loop over the references that RecentHits knows to hit. It
// spares the host time, and changes no result.
#include <algorithm>
#include <utility>

#include "hw/tracker/lru_stamps.h"
#include "tb/engine/fast_engine.h"

namespace pagewave {

std::size_t FastEngine::run_plain_hits(const Reference* first, std::size_t most) {
  stall_in_plain_hits_ = 0;
  if (config_.mmu.tlb.latency > 1 || tick_due()) return 0;
  if (config_.tick_period != 0)
    most = std::min<std::size_t>(most, config_.tick_period - timer_.elapsed());
  // Naming the default tracker's class lets the compiler inline its touch.
  const auto run = [&](auto& tracker) {
    return has_caches() ? run_hits_through<true>(tracker, first, most)
                        : run_hits_through<false>(tracker, first, most);
  };
  const std::size_t hits = stamps_ != nullptr ? run(*stamps_) : run(*tracker_);
  elapse(static_cast<std::uint32_t>(hits));
  return hits;
}

template <bool kCached, class AnyTracker>
std::size_t FastEngine::run_hits_through(AnyTracker& tracker, const Reference* first,
                                         std::size_t most) {
  constexpr bool kIsStamps = std::is_same_v<AnyTracker, LruStamps>;
  const unsigned offset_bits = config_.mmu.geometry.offset_bits();
  const Cycles data_latency = config_.data_latency;
  const ProcessId process = first->process;
  const Cycles interrupt_at = disk_.interrupt_at();
  Cycles now = now_;
  const Reference* const last = first + most;
  const Reference* next = first;
  while (next != last && now < interrupt_at) {
    const Reference& reference = *next;
    if (reference.gap != 0 || reference.is_tick || reference.process != process) break;
    const std::uint64_t page = raw(reference.address) >> offset_bits;
    const RecentHits::Hit& hit = recent_hits_.place_of(page, reference.access);
    if (!recent_hits_.still_holds(hit, page)) break;
    ++next;
    hit.tlb->hit_again(hit.slot);
    if constexpr (kIsStamps) {
      tracker.touch(hit.frame, hit.tracked_slot);
    } else {
      tracker.reference(hit.frame, hit.tracked_slot, reference.access == Access::kStore);
    }
    const Cycles translated_at = ++now;
    const PhysicalAddress address{raw(reference.address) +
                                  ((raw(hit.frame) - page) << offset_bits)};
    now += kCached ? caches_.reference(address, reference.access, reference.address) : data_latency;
    if (kIsStamps || tracker.pending_writes().empty()) continue;
    const bool fills_log =
        raw(tracker.pending_writes().back().frame) + 1 == config_.mmu.tracker.log_entries;
    const Cycles ready = std::max(now, write_stamps(translated_at + 1));
    stall_in_plain_hits_ += ready - std::exchange(now, ready);
    if (fills_log) break;
  }
  now_ = now;
  return static_cast<std::size_t>(next - first);
}

}  // namespace pagewave
