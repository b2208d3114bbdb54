#include "tb/trace/lru_curve.h"

#include <algorithm>
#include <utility>

namespace pagewave {

void LruCurve::add(const Reference& reference) {
  if (reference.is_tick) {
    is_exact_ &= !reference.is(Mark::kExit);
    return;
  }
  move_to_top(reference);
  if (warm_up_left_ == 0 || --warm_up_left_ > 0) return;
  std::fill(hits_at_depth_.begin(), hits_at_depth_.end(), 0);
  pages_of_warm_up_ = pages_.size();
}

void LruCurve::move_to_top(const Reference& reference) {
  const auto [slot, is_new] =
      pages_.at(reference.process, Page{raw(reference.address) >> offset_bits_});
  if (is_new) {
    hits_at_depth_.push_back(0);
  } else if (slot == kInTop) {
    std::size_t depth = 0;
    for (Slot* moving = &slot; (moving = std::exchange(top_[depth], moving)) != &slot;) ++depth;
    ++hits_at_depth_[depth];
    return;
  } else {
    ++hits_at_depth_[kTopPages + full_slots_after(slot)];
    count(slot, -1);
    slots_[std::exchange(slot, kInTop)] = nullptr;
  }
  top_.insert(top_.begin(), &slot);
  if (top_.size() <= kTopPages) return;
  push_down(*top_.back());
  top_.pop_back();
}

void LruCurve::push_down(Slot& page) {
  if (slots_.size() >= sums_.size()) close_gaps();
  page = static_cast<Slot>(slots_.size());
  slots_.push_back(&page);
  count(page, 1);
}

void LruCurve::close_gaps() {
  slots_.erase(std::remove(slots_.begin() + 1, slots_.end(), nullptr), slots_.end());
  sums_.assign(4 * slots_.size(), 0);
  for (Slot slot = 1; slot < slots_.size(); ++slot) count(*slots_[slot] = slot, 1);
}

void LruCurve::count(Slot slot, int change) {
  for (; slot < sums_.size(); slot += slot & (0 - slot)) sums_[slot] += change;
}

std::size_t LruCurve::full_slots_after(Slot slot) const {
  std::size_t after = pages_.size() - kTopPages;
  for (; slot > 0; slot &= slot - 1) after -= static_cast<std::size_t>(sums_[slot]);
  return after;
}

std::vector<std::uint64_t> LruCurve::faults() const {
  std::vector<std::uint64_t> faults(pages_.size() + 1, pages_.size() - pages_of_warm_up_);
  for (std::size_t frames = pages_.size(); frames-- > 0;)
    faults[frames] = faults[frames + 1] + hits_at_depth_[frames];
  return faults;
}

}  // namespace pagewave
