// The adaptive replacement cache (Megiddo and Modha, 2003), fed by the access log. T1 holds pages
// used once and T2 pages used again. B1 and B2 name the pages that left each, and a fault on one
// of those moves the target for T1's length toward the list that lost it.
#include <algorithm>
#include <list>
#include <utility>

#include "sw/policy/frame_lists.h"
#include "sw/policy/ghosts.h"
#include "sw/policy/tracker_keys.h"

namespace pagewave {
namespace {

class Arc final : public Policy {
 public:
  explicit Arc(const PolicyContext& context)
      : Policy(context),
        resident_(context.frames),
        awaits_first_use_(context.frames),
        capacity_(context.frames) {}

  static Needs needs(const KeyValues& keys, std::size_t frames) {
    Needs needs = tracker_needs(tracker_named("log"), keys, frames);
    needs.software_bits += 2 * index_width(frames) + 64;  // a ghost's links and name
    return needs;
  }

  void on_miss(ProcessId process, Page page) override {
    const std::size_t list = ghosts_[{process, page}].list;
    missed_in_b2_ = list == kAgain;
    if (list == Lists::kNone) return;
    const auto own = static_cast<double>(departed_.at(list).size());
    const double step = std::max(1.0, (static_cast<double>(departed()) - own) / own);
    target_ =
        std::clamp(target_ + (missed_in_b2_ ? -step : step), 0.0, static_cast<double>(capacity_));
  }

  void on_load(Frame frame) override {
    resident_.to_back(forget(name_of_page(pages(), frame)) ? kAgain : kOnce, frame);
    awaits_first_use_.insert(frame);
    capacity_ = std::max(capacity_, resident());
    while (resident_.length(kOnce) + departed_[kOnce].size() > capacity_)
      forget(departed_[kOnce].front());
    while (resident() + departed() > 2 * capacity_) forget(departed_[kAgain].front());
  }

  // The access that faulted is not also a hit.
  void on_logged(Frame frame) override {
    resident_.to_back(awaits_first_use_.contains(frame) ? resident_.list_of(frame) : kAgain, frame);
    awaits_first_use_.erase(frame);
  }

  void on_release(Frame frame) override {
    const std::size_t list = resident_.list_of(frame);
    const PageName name = name_of_page(pages(), frame);
    resident_.erase(frame);
    ghosts_[name] = {list, departed_.at(list).insert(departed_.at(list).end(), name)};
  }

  Choice choose(const FrameSet& candidates) override {
    capacity_ = candidates.size();
    const auto once = static_cast<double>(resident_.length(kOnce));
    const bool is_over_target = once > target_ || (missed_in_b2_ && once == target_);
    if ((once > 0 && is_over_target) || resident_.length(kAgain) == 0)
      return {resident_.front(kOnce), false, "least recent of T1, the pages used once"};
    return {resident_.front(kAgain), false, "least recent of T2, the pages used again"};
  }

  std::string describe(Frame frame) const override {
    const std::size_t list = resident_.list_of(frame);
    if (list == Lists::kNone) return {};
    return std::string(list == kOnce ? "T1" : "T2") + (frame == resident_.front(list) ? " <" : "");
  }

 private:
  using Lists = FrameLists<2>;
  static constexpr std::size_t kOnce = 0;
  static constexpr std::size_t kAgain = 1;

  struct Ghost {
    std::size_t list = Lists::kNone;
    std::list<PageName>::iterator place;
  };

  std::size_t resident() const { return resident_.length(kOnce) + resident_.length(kAgain); }
  std::size_t departed() const { return departed_[kOnce].size() + departed_[kAgain].size(); }

  // Returns whether the page was in B1 or B2.
  bool forget(PageName name) {
    const Ghost ghost = std::exchange(ghosts_[name], {});
    if (ghost.list != Lists::kNone) departed_.at(ghost.list).erase(ghost.place);
    return ghost.list != Lists::kNone;
  }

  Lists resident_;                               // T1 and T2
  std::array<std::list<PageName>, 2> departed_;  // B1 and B2
  PerPage<Ghost> ghosts_;
  FrameSet awaits_first_use_;
  std::size_t capacity_;  // the frames that the policy held when it last had to choose
  double target_ = 0;
  bool missed_in_b2_ = false;
};

}  // namespace

PolicyInfo arc_policy() {
  return giving_way(declare_policy<Arc>(
      "arc", "balances pages used once against pages used again, from the access log",
      tracker_info(tracker_named("log")).keys));
}

}  // namespace pagewave
