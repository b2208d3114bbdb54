// Chooses the TLB slot that a refill overwrites: an empty way first, else by the policy.
#pragma once

#include <vector>

#include "hw/tlb/tlb_config.h"

namespace pagewave {

class WayChooser {
 public:
  explicit WayChooser(const TlbConfig& config);

  void on_hit(TlbSlot slot) {
    if (config_.policy == TlbPolicy::kLru) make_newest(slot);
    if (config_.policy == TlbPolicy::kPlru) point_tree_away_from(slot);
  }

  void on_fill(TlbSlot slot) {
    make_newest(slot);
    if (config_.policy == TlbPolicy::kPlru) point_tree_away_from(slot);
  }

  void on_invalidate(TlbSlot slot) { order_[raw(slot)] = Time{}; }

  TlbSlot choose(std::uint32_t set);

  // Under LRU and FIFO, the slot with the least in its set goes next.
  std::uint64_t order(TlbSlot slot) const {
    return raw(order_[raw(slot)]) | raw(slot) % config_.ways;
  }

 private:
  enum class Time : std::uint64_t {};

  static constexpr std::uint64_t kWayMask = 0xffff;

  void make_newest(TlbSlot slot) { order_[raw(slot)] = Time{uses_ += kWayMask + 1}; }
  void point_tree_away_from(TlbSlot slot);
  std::uint32_t way_under_tree(std::uint32_t set) const;
  std::uint32_t random_way();

  TlbConfig config_;
  // When each slot was used (LRU) or filled (the others), or 0 if it is empty. The low bits are
  // left for its way, so that the least of a set says which way that is.
  std::vector<Time> order_;
  std::uint64_t uses_ = 0;
  // A heap for each set: node 1 is the root, and a set node points to its higher half.
  std::vector<bool> tree_;
  std::uint32_t xorshift_;
};

}  // namespace pagewave
