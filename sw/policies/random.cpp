#include "hw/arch/random.h"
#include "sw/policy/policy.h"

namespace pagewave {
namespace {

class RandomChoice final : public Policy {
 public:
  explicit RandomChoice(const PolicyContext& context) : Policy(context), random_(context.seed) {}

  Choice choose(const FrameSet& candidates) override {
    machine().compute(1);
    return {candidates.at(random_.below(candidates.size())), false, "drawn at random"};
  }

 private:
  Random random_;
};

}  // namespace

PolicyInfo random_policy() {
  return declare_policy<RandomChoice>("random", "any page, drawn from --seed");
}

}  // namespace pagewave
