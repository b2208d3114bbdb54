#include "hw/tlb/way_chooser.h"

#include <algorithm>

namespace pagewave {

WayChooser::WayChooser(const TlbConfig& config)
    : config_(config), order_(config.entries()), tree_(config.entries()), xorshift_(config.seed) {}

TlbSlot WayChooser::choose(std::uint32_t set) {
  const std::uint32_t first = set * config_.ways;
  const Time* const ways = &order_[first];
  std::uint64_t least = ~std::uint64_t{0};
#pragma GCC unroll 8
  for (std::size_t way = 0; way < config_.ways; ++way)
    least = std::min<std::uint64_t>(least, raw(ways[way]) | way);
  const auto oldest = static_cast<std::uint32_t>(first + (least & kWayMask));
  if (least <= kWayMask) return TlbSlot{oldest};  // it is empty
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
