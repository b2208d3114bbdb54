#include "hw/devices/plic.h"

namespace pagewave {
namespace {

constexpr std::uint64_t kPendingBits = 0x1000;
constexpr std::uint64_t kHighestPriority = 7;

constexpr std::uint64_t enables_of(std::size_t context) { return 0x2000 + 0x80 * context; }
constexpr std::uint64_t threshold_of(std::size_t context) { return 0x20'0000 + 0x1000 * context; }
constexpr std::uint64_t claim_of(std::size_t context) { return threshold_of(context) + 4; }

}  // namespace

void Plic::set_level(board_map::Source source, bool is_high) {
  const std::uint64_t flag = bit(raw(source));
  levels_ = is_high ? levels_ | flag : levels_ & ~flag;
  pending_ |= levels_ & ~claimed_;
}

// Of equal priorities, the lowest source wins.
unsigned Plic::best_for(const Target& target, std::uint64_t pending) const {
  unsigned best = 0;
  std::uint64_t to_beat = target.threshold;
  for (std::uint64_t left = pending & ~claimed_ & target.enabled; left != 0; left &= left - 1) {
    const unsigned source = lowest_set_bit(left);
    if (priorities_.at(source) <= to_beat) continue;
    best = source;
    to_beat = priorities_.at(source);
  }
  return best;
}

std::uint64_t Plic::lines_for(std::uint64_t pending) const {
  std::uint64_t lines = 0;
  for (const Target& target : targets_) {
    if (best_for(target, pending) != 0) lines |= bit_of(target.line);
  }
  return lines;
}

std::uint64_t Plic::read(std::uint64_t offset) {
  if (offset / 4 < kSources) return priorities_.at(offset / 4);
  if (offset == kPendingBits) return pending_;
  for (std::size_t context = 0; context < targets_.size(); ++context) {
    const Target& target = targets_.at(context);
    if (offset == enables_of(context)) return target.enabled;
    if (offset == threshold_of(context)) return target.threshold;
    if (offset != claim_of(context)) continue;
    const unsigned source =
        best_for({target.line, target.enabled}, pending_);  // whatever the threshold
    if (source != 0) claimed_ |= bit(source);
    pending_ &= ~bit(source);
    return source;
  }
  return 0;
}

void Plic::write(std::uint64_t offset, std::uint64_t value, unsigned /*bytes*/) {
  if (offset >= 4 && offset / 4 < kSources) priorities_.at(offset / 4) = value & kHighestPriority;
  for (std::size_t context = 0; context < targets_.size(); ++context) {
    Target& target = targets_.at(context);
    if (offset == enables_of(context)) target.enabled = value & low_bits(kSources) & ~bit(0);
    if (offset == threshold_of(context)) target.threshold = value & kHighestPriority;
    if (offset == claim_of(context) && value < kSources) claimed_ &= ~bit(value);
  }
  pending_ |= levels_ & ~claimed_;
}

}  // namespace pagewave
