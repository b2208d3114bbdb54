#include "hw/cache/cache_hierarchy.h"

#include <algorithm>

namespace pagewave {

CacheHierarchy::CacheHierarchy(const HierarchyConfig& config, Cycles memory_latency)
    : config_(config),
      memory_latency_(memory_latency),
      fetch_level_(config[CacheLevel::kL1i].is_fitted() ? CacheLevel::kL1i : CacheLevel::kL1),
      table_level_(config.has_caches() && config.caches_tables ? CacheLevel::kL1
                                                               : CacheLevel::kMemory) {
  reset();
}

void CacheHierarchy::reset() {
  for (const CacheLevel level : kCacheLevels) {
    if (config_[level].is_fitted()) caches_[raw(level)].emplace(config_[level], config_.seed);
  }
  write_buffer_ = WriteBuffer(config_.write_buffer);
  counts_ = {};
}

void CacheHierarchy::preload(CacheLevel level, PhysicalAddress address, std::uint32_t set,
                             bool dirty) {
  Cache& cache = cache_at(level);
  const Cache::Slot slot = cache.choose_in(set);
  cache.fill(slot, address);
  cache.set_dirty(slot, dirty);
}

CacheLevel CacheHierarchy::below(CacheLevel level) const {
  if (level == CacheLevel::kL3) return CacheLevel::kMemory;
  const CacheLevel next = level == CacheLevel::kL2 ? CacheLevel::kL3 : CacheLevel::kL2;
  return config_[next].is_fitted() ? next : CacheLevel::kMemory;
}

// A line from above may be several of this cache's.
Cycles CacheHierarchy::send_to_cache(CacheLevel level, Transfer transfer) {
  Cache& cache = cache_at(level);
  const PhysicalAddress end = transfer.range.first + transfer.range.bytes;
  ByteRange& piece = transfer.range;
  piece.bytes = std::min(piece.bytes, cache.config().line_bytes());
  Cycles cycles = 0;
  for (; piece.first < end; piece.first = piece.first + piece.bytes)
    cycles += visit(level, transfer, cache.config().set_of(piece.first), cache.find(piece.first));
  return cycles;
}

// As in Dinero IV, the fill goes down first, then any write-through, then the victim.
Cycles CacheHierarchy::visit(CacheLevel level, const Transfer& transfer, std::uint32_t set,
                             std::optional<Cache::Slot> found) {
  Cache& cache = cache_at(level);
  const CacheConfig& config = cache.config();
  count_lookup(level, transfer, found.has_value());
  Cycles cycles = config.latency;
  if (transfer.is_reference) victims_[raw(level)].reset();
  if (!found && transfer.is_write && !config.allocates_on_write)
    return cycles + send(below(level), transfer);

  const Cache::Slot slot = found ? *found : cache.choose_in(set);
  const bool has_victim = !found && cache.is_valid(slot);
  const Cache::Line victim = cache.line_in(slot);
  if (found) {
    cache.note_hit(slot);
  } else {
    cache.fill(slot, transfer.range.first);
    if (!transfer.is_write || transfer.range.bytes < config.line_bytes()) {
      cycles += send(below(level), {transfer.who, level, cache.line_in(slot).range, false,
                                    transfer.is_reference});
    }
  }
  tell_of_copy(level, transfer);

  if (transfer.is_write && config.writes_through) cycles += send(below(level), transfer);
  if (transfer.is_write && !config.writes_through) cache.set_dirty(slot, true);
  if (has_victim) {
    if (transfer.is_reference) victims_[raw(level)] = victim;
    cycles += write_back(level, transfer.who, victim);
    tell_of_drop(level, victim.range);
  }
  return cycles;
}

void CacheHierarchy::count_lookup(CacheLevel level, const Transfer& transfer, bool hit) {
  CacheCounts& counts = counts_.caches[raw(level)][raw(transfer.who)];
  ++counts.accesses;
  if (!hit) ++counts.misses;
  CacheOutcome& outcome = outcomes_[raw(level)];
  if (transfer.is_reference && outcome != CacheOutcome::kMiss)
    outcome = hit ? CacheOutcome::kHit : CacheOutcome::kMiss;
  for (CacheListener* listener : listeners_)
    listener->on_lookup(transfer.who, level, transfer.range.first, hit);
}

Cycles CacheHierarchy::write_back(CacheLevel level, Requester who, const Cache::Line& line) {
  if (!line.dirty) return 0;
  ++counts_.caches[raw(level)][raw(who)].writebacks;
  return send(below(level), {who, level, line.range, true, false});
}

void CacheHierarchy::tell_of_drop(CacheLevel level, ByteRange line) {
  for (CacheListener* listener : listeners_) listener->on_drop(level, line);
}

// From the top, so that what one level writes back is flushed from the next.
Cycles CacheHierarchy::flush(ByteRange range, bool drop) {
  if (wiring_.frames) range.first = wiring_.frames(range.first);
  Cycles cycles = 0;
  for (const CacheLevel level : kCacheLevels) {
    if (!config_[level].is_fitted()) continue;
    Cache& cache = cache_at(level);
    cycles += cache.sets_under(range);
    cache.list_slots_holding(range, flushed_);
    for (const Cache::Slot slot : flushed_) {
      const Cache::Line line = cache.line_in(slot);
      cycles += write_back(level, Requester::kOs, line);
      cache.set_dirty(slot, false);
      if (!drop) continue;
      cache.drop(slot);
      tell_of_drop(level, line.range);
    }
  }
  return cycles;
}

}  // namespace pagewave
