// The way from the CPU, the walker and the tracker to memory, through any caches that are fitted.
// An access changes the tags at once, and returns the cycles that it takes: the latency of each
// cache and memory access that it causes, one after another. The words themselves stay in Memory.
#pragma once

#include <functional>

#include "hw/cache/cache.h"
#include "hw/cache/cache_counts.h"
#include "hw/cache/write_buffer.h"
#include "hw/signals/channels.h"

namespace pagewave {

class CacheHierarchy {
 public:
  // An exercise may put its frames and tables elsewhere than the machine has them. These give the
  // exercise's address, by which the caches go. One that is empty changes nothing.
  struct Wiring {
    std::function<PhysicalAddress(PhysicalAddress)> frames;
    std::function<PhysicalAddress(PhysicalAddress)> tables;
  };

  CacheHierarchy(const HierarchyConfig& config, Cycles memory_latency);

  // The program's own access. It needs an L1.
  Cycles reference(PhysicalAddress address, Access access, VirtualAddress vaddr = {}) {
    if (wiring_.frames) address = wiring_.frames(address);
    const bool is_fetch = access == Access::kFetch;
    const bool is_store = access == Access::kStore;
    const Requester who = is_fetch ? Requester::kFetch : Requester::kData;
    const CacheLevel level = is_fetch ? fetch_level_ : CacheLevel::kL1;
    outcomes_ = {};
    last_traffic_ = {};
    Cache& cache = cache_at(level);
    const std::optional<Cache::Slot> slot = cache.find(address, vaddr);
    if (slot && ends_at_hit(level, who, *slot, is_store)) {
      outcomes_[raw(level)] = CacheOutcome::kHit;
      return cache.config().latency;
    }
    return visit(level, {who, CacheLevel::kRequester, {address}, is_store, true},
                 cache.config().set_of(address, vaddr), slot);
  }

  // An access to a page table or a stamp, which arrives in cycle `now`.
  Cycles access(Requester who, const MemoryRequest& request, Cycles now) {
    const bool is_write = request.op != MemoryOp::kRead;
    const PhysicalAddress address = wiring_.tables ? wiring_.tables(request.addr) : request.addr;
    const std::optional<Cache::Slot> slot =
        table_level_ == CacheLevel::kMemory ? std::nullopt : cache_at(table_level_).find(address);
    const Cycles cycles =
        slot && ends_at_hit(table_level_, who, *slot, is_write)
            ? config_[table_level_].latency
            : send(table_level_, {who, CacheLevel::kRequester, {address}, is_write, false});
    return who == Requester::kTracker && is_write ? write_buffer_.take(now, cycles) : cycles;
  }

  // Writes the dirty lines of a range back to memory. If `drop`, all its lines then leave.
  Cycles flush(ByteRange range, bool drop);

  // Empties the caches and forgets the counts. The listeners stay, and are not told.
  void reset();
  // Makes a line the newest of its set. It counts as nothing.
  void preload(CacheLevel level, PhysicalAddress address, std::uint32_t set, bool dirty);
  void rewire(Wiring wiring) { wiring_ = std::move(wiring); }
  void add_listener(CacheListener& listener) { listeners_.push_back(&listener); }

  const HierarchyConfig& config() const { return config_; }
  const HierarchyCounts& counts() const { return counts_; }
  const CacheOutcomes& last_reference() const { return outcomes_; }
  // What the last reference asked of memory.
  const MemoryCounts& last_traffic() const { return last_traffic_; }
  // The line that the last reference to miss in that level pushed out, if it pushed one out.
  const std::optional<Cache::Line>& last_victim(CacheLevel level) const {
    return victims_.at(raw(level));
  }
  // Null if that level is not fitted.
  const Cache* cache(CacheLevel level) const {
    const std::optional<Cache>& cache = caches_.at(raw(level));
    return cache ? &*cache : nullptr;
  }

 private:
  struct Transfer {
    Requester who;
    CacheLevel origin;  // which asks for the data, or gives it
    ByteRange range;
    bool is_write;
    bool is_reference;  // the program's access, or a fill for it
  };

  Cache& cache_at(CacheLevel level) {
    return *caches_[raw(level)];  // NOLINT(bugprone-unchecked-optional-access): it is fitted
  }

  // Most accesses hit and go no further. For those, this does what `visit` would.
  bool ends_at_hit(CacheLevel level, Requester who, Cache::Slot slot, bool is_write) {
    Cache& cache = cache_at(level);
    if (!listeners_.empty() || (cache.config().writes_through && is_write)) return false;
    ++counts_.caches[raw(level)][raw(who)].accesses;
    cache.note_hit(slot);
    cache.note_write(slot, is_write);
    return true;
  }

  Cycles send(CacheLevel level, const Transfer& transfer) {
    if (level != CacheLevel::kMemory) return send_to_cache(level, transfer);
    MemoryCounts& counts = counts_.memory[raw(transfer.who)];
    ++(transfer.is_write ? counts.writes : counts.reads);
    if (transfer.who <= Requester::kFetch)
      ++(transfer.is_write ? last_traffic_.writes : last_traffic_.reads);
    tell_of_copy(level, transfer);
    return memory_latency_;
  }

  void tell_of_copy(CacheLevel level, const Transfer& transfer) {
    for (CacheListener* listener : listeners_) {
      listener->on_copy(transfer.who, transfer.is_write ? transfer.origin : level,
                        transfer.is_write ? level : transfer.origin, transfer.range);
    }
  }

  Cycles send_to_cache(CacheLevel level, Transfer transfer);
  Cycles visit(CacheLevel level, const Transfer& transfer, std::uint32_t set,
               std::optional<Cache::Slot> found);
  void count_lookup(CacheLevel level, const Transfer& transfer, bool hit);
  Cycles write_back(CacheLevel level, Requester who, const Cache::Line& line);
  void tell_of_drop(CacheLevel level, ByteRange line);
  CacheLevel below(CacheLevel level) const;

  HierarchyConfig config_;
  Cycles memory_latency_;
  CacheLevel fetch_level_;  // where fetches go first
  CacheLevel table_level_;  // and the walker, the tracker and the OS
  PerCache<std::optional<Cache>> caches_;
  WriteBuffer write_buffer_{0};
  HierarchyCounts counts_;
  CacheOutcomes outcomes_{};
  PerCache<std::optional<Cache::Line>> victims_;
  MemoryCounts last_traffic_;
  std::vector<Cache::Slot> flushed_;
  Wiring wiring_;
  std::vector<CacheListener*> listeners_;
};

}  // namespace pagewave
