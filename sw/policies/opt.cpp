// Belady's optimal policy. It cannot be built: it asks the bench for the future.
#include "sw/policy/ranking.h"

namespace pagewave {
namespace {

class Opt final : public Policy {
 public:
  explicit Opt(const PolicyContext& context)
      : Policy(context), oracle_(*context.oracle), ranking_(context) {}

  static Needs needs(const KeyValues& /*keys*/, std::size_t /*frames*/) {
    Needs needs;
    needs.future = true;
    return needs;
  }

  Choice choose(const FrameSet& candidates) override {
    machine().compute(1);
    Choice choice = oracle_.furthest(candidates);
    const bool never = oracle_.next_use(choice.victim) == Oracle::kNever;
    choice.why = never ? "never used again" : "next use is furthest off";
    if (!choice.tie || ranking_.rule() == TieRule::kFrame) return choice;
    return ranking_.best(candidates, Prefer::kGreatest, choice.why,
                         [&](Frame frame) { return oracle_.next_use(frame); });
  }

  std::string describe(Frame frame) const override {
    const std::uint64_t next = oracle_.next_use(frame);
    return next == Oracle::kNever ? "never" : "next " + std::to_string(next);
  }

 private:
  Oracle& oracle_;
  Ranking ranking_;
};

}  // namespace

PolicyInfo opt_policy() {
  return declare_policy<Opt>("opt", "the page whose next use is furthest off", {tie_key()});
}

}  // namespace pagewave
