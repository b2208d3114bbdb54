// CLOCK-Pro (Jiang, Chen and Zhang, 2005). Only cold pages are evicted. A cold page is on test
// until the hot hand passes it, even after it has left memory. If it is used in that time, its uses
// are closer together than some hot page's, and it turns hot.
//
// The paper has one ring and three hands. Here each hand is the front of a queue of the pages that
// it acts on: hot, cold, or gone but on test. A page's place says where in the ring it would be.
#include <algorithm>

#include "sw/policy/frame_lists.h"
#include "sw/policy/ghosts.h"
#include "sw/policy/reuse_filter.h"

namespace pagewave {
namespace {

class ClockPro final : public Policy {
 public:
  explicit ClockPro(const PolicyContext& context)
      : Policy(context),
        queues_(context.frames),
        places_(context.frames),
        began_test_(context.frames),
        reuse_(context) {
    if (context.keys.given("cold")) least_percent_ = most_percent_ = context.keys.number("cold");
  }

  static Needs needs(const KeyValues& /*keys*/, std::size_t frames) {
    Needs needs;
    needs.software_bits = 2 * index_width(frames) + 3 + 64;  // links, flags and a ghost
    return needs;
  }

  void on_miss(ProcessId /*process*/, Page /*page*/) override { reuse_.on_miss(); }

  void on_load(Frame frame) override {
    const ActivityScope scope(machine(), Activity::kOsVictim);  // the hot hand may move
    reuse_.on_load(frame);
    capacity_ = std::max(capacity_, queues_.length(kHot) + queues_.length(kCold) + 1);
    drop_old_ghosts();
    const std::optional<Place> ghost = ghosts_.take(name_of_page(pages(), frame));
    join(ghost && passes_test(*ghost) ? kHot : kCold, frame);
  }

  void on_release(Frame frame) override {
    // Only the page under the cold hand leaves a ghost, so the ghosts are in the ring's order.
    if (frame == queues_.front(kCold) && is_on_test(frame))
      ghosts_.add(name_of_page(pages(), frame), places_[frame]);
    queues_.erase(frame);
    reuse_.on_release(frame);
  }

  Choice choose(const FrameSet& candidates) override {
    capacity_ = candidates.size();
    if (!std::exchange(has_chosen_, true)) make_first_pages_hot();
    while (queues_.length(kCold) < share(least_percent_)) move_hot_hand();  // if frames were lost

    for (;;) {
      const Frame frame = queues_.front(kCold);
      if (!reuse_.take_reuse(frame)) {
        if (began_test_.contains(frame) && !is_on_test(frame)) cold_target_ = cold_target() - 1;
        return {frame, false, "first cold page that was not used again"};
      }
      join(is_on_test(frame) && passes_test(places_[frame]) ? kHot : kCold, frame);
    }
  }

  std::string describe(Frame frame) const override {
    const std::size_t queue = queues_.list_of(frame);
    if (queue == Queues::kNone) return {};
    return std::string(queue == kHot ? "hot" : "cold") + (is_on_test(frame) ? "*" : "") +
           (frame == queues_.front(queue) ? " <" : "");
  }

 private:
  using Queues = FrameLists<2>;
  using Place = std::uint64_t;  // greater is nearer the ring's head
  static constexpr std::size_t kCold = 0;
  static constexpr std::size_t kHot = 1;
  static constexpr std::size_t kFewestCold = 2;

  // Moves the page to the ring's head, where a cold one begins a test.
  void join(std::size_t queue, Frame frame) {
    queues_.to_back(queue, frame);
    places_[frame] = ++head_;
    began_test_.insert(frame);
  }

  bool is_ahead_of_hot_hand(Place place) const {
    return queues_.length(kHot) == 0 || place > places_[queues_.front(kHot)];
  }

  bool is_on_test(Frame frame) const {
    return queues_.list_of(frame) == kCold && began_test_.contains(frame) &&
           is_ahead_of_hot_hand(places_[frame]);
  }

  // For a page that was used while on test. It may turn hot if the hot hand makes room before it
  // reaches the page. Either way, more cold frames would catch more such uses in memory.
  bool passes_test(Place place) {
    cold_target_ = cold_target() + 1;
    while (queues_.length(kHot) + cold_target() >= capacity_) {
      if (queues_.length(kHot) == 0 || !is_ahead_of_hot_hand(place)) return false;
      move_hot_hand();
    }
    return true;
  }

  void move_hot_hand() {
    const Frame frame = queues_.front(kHot);
    join(reuse_.take_reuse(frame) ? kHot : kCold, frame);
    began_test_.erase(frame);  // a page that turns cold has just failed one
  }

  // The test hand's work. Each test that ends without a use speaks for fewer cold frames.
  void drop_old_ghosts() {
    while (ghosts_.size() > capacity_ ||
           (ghosts_.size() > 0 && !is_ahead_of_hot_hand(ghosts_.oldest_note()))) {
      ghosts_.drop_oldest();
      cold_target_ = cold_target() - 1;
    }
  }

  // Until memory first fills, there is no hot page to compete with.
  void make_first_pages_hot() {
    while (queues_.length(kCold) > cold_target()) queues_.to_back(kHot, queues_.front(kCold));
  }

  std::size_t share(std::size_t percent) const {
    return std::min(capacity_, std::max(kFewestCold, capacity_ * percent / 100));
  }

  // It is bounded when it is read, because the capacity can change.
  std::size_t cold_target() const {
    return std::clamp(cold_target_, share(least_percent_), share(most_percent_));
  }

  Queues queues_;
  PerFrame<Place> places_;
  FrameSet began_test_;  // when it took its place; the hot hand may have ended it since
  GhostQueue ghosts_;    // their notes are their places
  ReuseFilter reuse_;
  Place head_ = 0;
  std::size_t least_percent_ = 5;  // of the frames, for cold pages
  std::size_t most_percent_ = 95;
  std::size_t cold_target_ = 0;
  std::size_t capacity_ = 0;  // the frames that the policy held when it last had to choose
  bool has_chosen_ = false;
};

}  // namespace

PolicyInfo clock_pro_policy() {
  return giving_way(declare_policy<ClockPro>(
      "clock-pro", "evicts cold pages; one that is soon used again takes a hot page's place",
      {number_key("cold", "adapts", 1, 99, "the cold pages' share of the frames, in percent"),
       ReuseFilter::key()}));
}

}  // namespace pagewave
