#include "tb/engine/fast_engine.h"

#include <algorithm>

#include "hw/arch/errors.h"
#include "hw/arch/memory_map.h"
#include "hw/tracker/lru_stamps.h"
#include "hw/walker/software_refill.h"

namespace pagewave {

FastEngine::FastEngine(const HardwareConfig& config)
    : first_level_(config.mmu.tlb, config.mmu.itlb, config.mmu.geometry),
      config_(config),
      tracker_(make_tracker(config.mmu.tracker_config())),
      stamps_(dynamic_cast<LruStamps*>(tracker_.get())),
      memory_(config.mmu.geometry.pte_bytes()),
      caches_(config.caches, config.memory_latency),
      disk_(config.disk),
      stamp_base_(memory_map(config.mmu.geometry, config.mmu.frames).stamps) {
  if (config.mmu.l2_tlb) l2_tlb_.emplace(*config.mmu.l2_tlb, config.mmu.geometry);
  if (config.mmu.walk_cache > 0) walk_cache_.emplace(config.mmu.walk_cache);
}

HardwareView FastEngine::view() {
  return {&memory_,
          &first_level_.data().array(),
          tracker_.get(),
          has_caches() ? &caches_ : nullptr,
          first_level_.fetch_array(),
          l2_tlb_ ? &l2_tlb_->array() : nullptr,
          walk_cache_ ? &*walk_cache_ : nullptr};
}

[[gnu::flatten]] TranslateResponse FastEngine::translate(VirtualAddress address, Access access) {
  Tlb& tlb = first_level_.side_for(access);
  now_ += lookup_cycles_ = tlb.latency();
  Tlb::Lookup lookup = tlb.look_up(address, access, context_);
  Refill refill;
  if (lookup.verdict == Tlb::Verdict::kWalk)
    refill =
        l2_tlb_ ? ask_second_level(*l2_tlb_, address, access, lookup.hit) : walk(address, access);
  written_.valid = false;
  if (lookup.verdict == Tlb::Verdict::kFault || refill.fault) return {true, true, lookup.hit, {}};
  if (refill.valid) lookup.slot = tlb.refill(address, context_.asid, refill);
  const Frame frame = tlb.frame_at(lookup.slot, address);
  if (raw(frame) < config_.mmu.frames) {
    const TlbSlot tracked_slot = first_level_.tracked_slot(access, lookup.slot);
    tracker_->reference(frame, tracked_slot, access == Access::kStore);
    if (tlb.array().entry(lookup.slot).valid) {
      recent_hits_.note(raw(address) >> config_.mmu.geometry.offset_bits(), access, frame, tlb,
                        lookup.slot, tracked_slot);
    }
  }
  translated_at_ = now_;
  vaddr_ = address;
  address_ = config_.mmu.geometry.address_in(frame, address);
  access_ = access;
  return {true, false, lookup.hit, address_};
}

Refill FastEngine::ask_second_level(L2Tlb& l2_tlb, VirtualAddress address, Access access,
                                    bool first_level_hit) {
  now_ += l2_tlb.delay();
  lookup_cycles_ += l2_tlb.delay();
  const L2Tlb::Lookup lookup = l2_tlb.look_up(address, access, context_);
  l2_tlb_hit_ = lookup.hit;
  const Refill walked = lookup.answer.valid ? Refill{} : walk(address, access);
  l2_tlb.update(address, context_.asid, first_level_hit, walked);
  return lookup.answer.valid ? lookup.answer : walked;
}

Refill FastEngine::walk(VirtualAddress address, Access access) {
  now_ += 2;  // from the TLB to the walker, and back
  if (!config_.mmu.has_walker()) return refill_from(written_);
  Walk walk(config_.mmu.geometry);
  walk.start(address, access, context_);
  if (walk_cache_ || has_caches()) {
    while (!walk.done()) walk.take(access_table(walk.next_access()), context_);
    return walk.result();
  }
  // Every access then takes the same time.
  std::uint64_t accesses = 0;
  std::uint64_t writes = 0;
  for (; !walk.done(); ++accesses) {
    if (walk.is_marking()) ++writes;
    walk.take(memory_.perform(walk.next_access()), context_);
  }
  traffic_.walker_reads += accesses - writes;
  traffic_.walker_writes += writes;
  now_ += accesses * (config_.memory_latency + 1);
  return walk.result();
}

[[gnu::noinline]] std::uint64_t FastEngine::access_table(const MemoryRequest& request) {
  ++now_;
  if (walk_cache_) {
    if (const std::optional<std::uint64_t> pointer = walk_cache_->look_up(request)) {
      ++traffic_.walk_cache_hits;
      now_ += WalkCache::kHitLatency;
      return *pointer;
    }
    now_ += WalkCache::kMissDelay;
  }
  ++(request.op == MemoryOp::kRead ? traffic_.walker_reads : traffic_.walker_writes);
  now_ += caches_.access(Requester::kWalker, request, now_);
  const std::uint64_t word = memory_.perform(request);
  if (walk_cache_) walk_cache_->fill(request, word);
  return word;
}

// Returns the cycle in which the tracker is ready again.
[[gnu::noinline]] Cycles FastEngine::write_stamps(Cycles start) {
  std::vector<StampWrite>& writes = tracker_->pending_writes();
  Cycles now = start;
  for (const StampWrite& write : writes) {
    const MemoryRequest request{true, MemoryOp::kWrite,
                                stamp_base_ + raw(write.frame) * kStampBytes, write.stamp};
    memory_.perform(request);
    now += caches_.access(Requester::kTracker, request, now) + 1;
  }
  traffic_.tracker_writes += writes.size();
  writes.clear();
  return now;
}

void FastEngine::elapse(std::uint32_t amount) {
  if (config_.tick_period != 0) timer_.clock({config_.tick_period, {true, amount}, false});
}

void FastEngine::retire() {
  elapse(1);
  now_ += has_caches() ? caches_.reference(address_, access_, vaddr_) : config_.data_latency;
}

// A reference's stamps reach the caches a cycle after its data access.
void FastEngine::await_tracker() {
  if (!tracker_->pending_writes().empty()) now_ = std::max(now_, write_stamps(translated_at_ + 1));
}

void FastEngine::pass_gap(std::uint32_t gap) {
  elapse(gap);
  now_ += gap;
}

void FastEngine::take_tick() {
  timer_.clock({config_.tick_period, {}, true});
  tracker_->tick();
  now_ += 1 + config_.mmu.tracker.tick_stall;
}

std::uint64_t FastEngine::access_memory(const MemoryRequest& request) {
  now_ += has_caches() ? caches_.access(Requester::kOs, request, now_) : config_.memory_latency;
  return memory_.perform(request);
}

void FastEngine::flush_frame(Frame frame, bool drop) {
  if (!has_caches()) return;
  const Geometry& geometry = config_.mmu.geometry;
  now_ += caches_.flush({geometry.address_in(frame, {}), geometry.page_bytes()}, drop);
}

void FastEngine::fence(const Fence& fence) {
  first_level_.fence(fence);
  if (l2_tlb_) l2_tlb_->fence(fence);
  if (walk_cache_) walk_cache_->fence();
  written_.valid = false;
  ++now_;
}

void FastEngine::write_tlb(const TlbWrite& entry) {
  written_ = {entry, true};
  ++now_;
}

TrackerReply FastEngine::command(const TrackerCommand& command) {
  const Tracker::Outcome outcome = tracker_->execute(command);
  now_ += outcome.latency;
  if (!tracker_->pending_writes().empty()) now_ = write_stamps(now_);
  return outcome.reply;
}

void FastEngine::await_disk() {
  if (disk_.interrupt_at() == kForever) throw CheckFailure("the OS waits for a disk that is idle");
  now_ = std::max(now_, disk_.interrupt_at());
}

void FastEngine::acknowledge_disk() {
  disk_.acknowledge();
  ++now_;
}

}  // namespace pagewave
