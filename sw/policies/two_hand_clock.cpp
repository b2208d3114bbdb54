#include <fmt/format.h>

#include "sw/policy/hand.h"
#include "sw/policy/policy.h"

namespace pagewave {
namespace {

class TwoHandClock final : public Policy {
 public:
  explicit TwoHandClock(const PolicyContext& context)
      : Policy(context), back_(context.frames, context.hand) {
    if (context.keys.given("spread")) spread_ = context.keys.number("spread");
  }

  static Needs needs(const KeyValues& keys, std::size_t frames) {
    if (keys.given("spread") && keys.number("spread") >= frames) {
      keys.refuse(fmt::format("spread must be less than --frames, which is {}.", frames));
    }
    return {};
  }

  Choice choose(const FrameSet& candidates) override {
    const std::size_t spread = spread_.value_or(candidates.size() / 2) % candidates.size();
    for (;;) {
      const Frame frame = back_.take(candidates);
      const Frame front = candidates.at((candidates.rank_of(frame) + spread) % candidates.size());
      pages().clear_referenced(front);
      next_front_ = candidates.after(front);
      if (!pages().usage(frame).referenced) return {frame, false, "R still clear at the back hand"};
    }
  }

  std::string describe(Frame frame) const override {
    return back_.describe(frame) + (frame == next_front_ ? "<front" : "");
  }

 private:
  Hand back_;
  std::optional<std::size_t> spread_;
  std::optional<Frame> next_front_;
};

}  // namespace

PolicyInfo two_hand_clock_policy() {
  return declare_policy<TwoHandClock>(
      "two-hand-clock", "the front hand clears R, the back hand takes a page still clear",
      {number_key("spread", "frames/2", 0, bit(20), "how far the front hand is ahead")});
}

}  // namespace pagewave
