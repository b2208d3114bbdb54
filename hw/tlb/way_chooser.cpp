#include "hw/tlb/way_chooser.h"

namespace pagewave {

WayChooser::WayChooser(const TlbConfig& config)
    : config_(config),
      order_(config.entries(), kEmpty),
      tree_(config.entries()),
      xorshift_(config.seed) {}

TlbSlot WayChooser::choose(std::uint32_t set) {
  const std::uint32_t first = set * config_.ways;
  std::uint32_t oldest = first;
  std::uint64_t least = order_[first];
  for (std::uint32_t slot = first + 1; slot < first + config_.ways; ++slot) {
    oldest = order_[slot] < least ? slot : oldest;
    least = order_[slot] < least ? order_[slot] : least;
  }
  if (least == kEmpty) return TlbSlot{oldest};
  if (config_.policy == TlbPolicy::kPlru) return TlbSlot{first + way_under_tree(set)};
  if (config_.policy == TlbPolicy::kRandom) return TlbSlot{first + random_way()};
  return TlbSlot{oldest};
}

void WayChooser::point_tree_away_from(TlbSlot slot) {
  const std::uint32_t way = raw(slot) % config_.ways;
  const std::uint32_t first = raw(slot) - way;
  for (std::uint32_t node = config_.ways + way; node > 1; node /= 2) {
    tree_[first + node / 2] = node % 2 == 0;
  }
}

std::uint32_t WayChooser::way_under_tree(std::uint32_t set) const {
  std::uint32_t node = 1;
  while (node < config_.ways) node = 2 * node + (tree_[set * config_.ways + node] ? 1 : 0);
  return node - config_.ways;
}

std::uint32_t WayChooser::random_way() {
  const std::uint32_t way = (xorshift_ & 0xffff) % config_.ways;
  xorshift_ ^= xorshift_ << 13;
  xorshift_ ^= xorshift_ >> 17;
  xorshift_ ^= xorshift_ << 5;
  return way;
}

}  // namespace pagewave
