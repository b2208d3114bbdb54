// LRU's faults in every size of memory, from one pass over a trace (Mattson and others, 1970).
// A reference faults in any memory smaller than its page's depth in the stack of recent pages.
#pragma once

#include "tb/trace/page_map.h"

namespace pagewave {

class LruCurve {
 public:
  // The first `warm_up` references fill the stack, and count as nothing.
  explicit LruCurve(unsigned offset_bits, std::uint64_t warm_up = 0)
      : offset_bits_(offset_bits), warm_up_left_(warm_up) {}
  LruCurve(const LruCurve&) = delete;
  LruCurve& operator=(const LruCurve&) = delete;

  void add(const Reference& reference);

  // Element n is the faults in n frames, up to as many frames as there are pages.
  std::vector<std::uint64_t> faults() const;
  // False if a process has exited. That frees frames, which the stack knows nothing of.
  bool is_exact() const { return is_exact_; }

 private:
  // The top of the stack, which most references hit, is a short array. A page below it has a slot,
  // later ones having been pushed down later, and its depth is found by counting full slots.
  using Slot = std::uint32_t;
  static constexpr std::size_t kTopPages = 16;
  static constexpr Slot kInTop = 0;

  void move_to_top(const Reference& reference);
  void push_down(Slot& page);
  void close_gaps();
  void count(Slot slot, int change);
  std::size_t full_slots_after(Slot slot) const;

  unsigned offset_bits_;
  std::uint64_t warm_up_left_;
  std::size_t pages_of_warm_up_ = 0;
  bool is_exact_ = true;
  PageMap<Slot> pages_;
  std::vector<Slot*> top_;                    // the most recent first
  std::vector<Slot*> slots_{nullptr};         // who is in each; null if it is empty
  std::vector<int> sums_;                     // a Fenwick tree of the full slots
  std::vector<std::uint64_t> hits_at_depth_;  // from depth 0
};

}  // namespace pagewave
