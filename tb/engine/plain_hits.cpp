// The fast engine's short cut: a tight loop over the references that RecentHits knows to hit. It
// spares the host time, and changes no result.
#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>

#include "hw/tracker/lru_stamps.h"
#include "tb/engine/fast_engine.h"

namespace pagewave {
namespace {

// As one word, so that one test covers the gap, the process and the mark.
std::uint64_t all_but_address(const Reference& reference) {
  std::array<std::uint64_t, 2> words{};
  static_assert(sizeof words == sizeof reference && offsetof(Reference, address) == 0);
  std::memcpy(words.data(), &reference, sizeof words);
  return words[1];
}

}  // namespace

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
  const std::uint64_t plain = all_but_address({{}, 0, first->process});
  const std::uint64_t not_access = ~all_but_address({{}, 0, {}, Access{0xff}});
  const Cycles interrupt_at = disk_.interrupt_at();
  Cycles now = now_;
  // Where every hit takes the same time, the loop need not watch it.
  constexpr bool kIsSteady = kIsStamps && !kCached;
  const Cycles until_interrupt = interrupt_at - std::min(now, interrupt_at);
  if (kIsSteady && interrupt_at != kForever)
    most = std::min<std::uint64_t>(most, (until_interrupt + data_latency) / (1 + data_latency));
  const Reference* const last = first + most;
  const Reference* next = first;
  while (next != last && (kIsSteady || now < interrupt_at)) {
    const Reference& reference = *next;
    if ((all_but_address(reference) & not_access) != plain) break;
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
