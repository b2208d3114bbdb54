#include "hw/cache/cache.h"

#include <algorithm>

namespace pagewave {
namespace {

constexpr std::uint64_t kMostLinesMapped = bit(26);  // 8 MiB of the host's for 4 GiB

}  // namespace

Cache::Cache(const CacheConfig& config, std::uint32_t seed)
    : config_(config),
      numbers_(config.lines(), kEmpty),
      dirty_(config.lines()),
      chooser_({config.sets, config.ways, config.policy, seed}),
      hints_(bit(ceil_log2(config.lines()) + 2)),
      hint_mask_(hints_.size() - 1),
      // Under a virtual index a line may be here twice, which one bit cannot say.
      most_lines_mapped_(config.indexes_virtually ? 0 : kMostLinesMapped) {}

void Cache::fill(Slot slot, PhysicalAddress address) {
  unmap(numbers_[slot]);
  numbers_[slot] = raw(address) >> config_.offset_bits;
  map(numbers_[slot]);
  hints_[numbers_[slot] & hint_mask_] = slot;
  set_dirty(slot, false);
  chooser_.on_fill(TlbSlot{slot});
}

void Cache::drop(Slot slot) {
  unmap(numbers_[slot]);
  numbers_[slot] = kEmpty;
  set_dirty(slot, false);
  chooser_.on_invalidate(TlbSlot{slot});
}

void Cache::map(std::uint64_t number) {
  if (number >= lines_mapped()) {
    if (number >= most_lines_mapped_) return;
    map_.resize(bit(ceil_log2(number / 64 + 1)));
  }
  map_[number / 64] |= bit(number % 64);
}

void Cache::unmap(std::uint64_t number) {
  if (number < lines_mapped()) map_[number / 64] &= ~bit(number % 64);
}

std::uint64_t Cache::sets_under(ByteRange range) const {
  if (config_.indexes_virtually) return config_.sets;
  return std::min<std::uint64_t>(range.bytes >> config_.offset_bits, config_.sets);
}

std::vector<Cache::Slot> Cache::slots_holding(ByteRange range) const {
  std::vector<Slot> slots;
  list_slots_holding(range, slots);
  return slots;
}

void Cache::list_slots_holding(ByteRange range, std::vector<Slot>& slots) const {
  slots.clear();
  const std::uint64_t first_line = raw(range.first) >> config_.offset_bits;
  const std::uint64_t lines = range.bytes >> config_.offset_bits;
  const bool is_mapped =
      first_line < most_lines_mapped_ && lines <= most_lines_mapped_ - first_line;
  // A huge page has more words in the map than the cache has lines.
  if (!is_mapped || lines / 64 > config_.lines()) return scan_sets(range, slots);

  const std::uint64_t end = std::min(first_line + lines, lines_mapped());
  for (std::uint64_t line = first_line; line < end; line += 64 - line % 64) {
    const auto left = static_cast<unsigned>(std::min<std::uint64_t>(end - line, 64));
    for (std::uint64_t held = map_[line / 64] >> line % 64 & low_bits(left); held != 0;
         held &= held - 1) {
      const std::uint64_t number = line + lowest_set_bit(held);
      Slot slot = hints_[number & hint_mask_];
      if (numbers_[slot] != number) {
        slot = config_.set_of(PhysicalAddress{number << config_.offset_bits}) * config_.ways;
        while (numbers_[slot] != number) ++slot;
      }
      slots.push_back(slot);
    }
  }
  if (lines <= config_.sets) return;
  // The range goes round the sets more than once, but the hardware visits each only once.
  const Slot first = config_.set_of(range.first) * config_.ways;
  std::sort(slots.begin(), slots.end(),
            [first](Slot left, Slot right) { return left - first < right - first; });
}

void Cache::scan_sets(ByteRange range, std::vector<Slot>& slots) const {
  const std::uint64_t first_line = raw(range.first) >> config_.offset_bits;
  const std::uint64_t lines = range.bytes >> config_.offset_bits;
  for (std::uint64_t index = 0; index < sets_under(range); ++index) {
    const Slot first = config_.set_of(range.first + index * config_.line_bytes()) * config_.ways;
    for (Slot slot = first; slot < first + config_.ways; ++slot) {
      if (is_valid(slot) && numbers_[slot] - first_line < lines) slots.push_back(slot);
    }
  }
}

}  // namespace pagewave
