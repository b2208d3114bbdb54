#include "sw/policy/last_use.h"
#include "sw/policy/ranking.h"

namespace pagewave {
namespace {

class WorkingSet final : public LastUsePolicy {
 public:
  explicit WorkingSet(const PolicyContext& context) : LastUsePolicy(context), ranking_(context) {}

  Choice choose(const FrameSet& candidates) override {
    std::optional<Frame> first_clean;
    idle_.clear();
    // The scan never stops early, so that every R is noted.
    for (const Frame frame : candidates) {
      const Usage usage = pages().usage(frame);
      if (usage.referenced) {
        note_use(frame);
      } else {
        idle_.push_back(frame);
      }
      if (!usage.modified && !first_clean) first_clean = frame;
    }
    machine().compute(candidates.size());

    for (const Frame frame : idle_) {
      if (is_old(frame)) return {frame, false, "first outside the working set"};
    }
    if (!idle_.empty()) {
      return ranking_.best(idle_, Prefer::kGreatest, "oldest with R clear",
                           [&](Frame frame) { return age_of(frame); });
    }
    if (first_clean) return {*first_clean, true, "all referenced; the first clean one"};
    return {*candidates.begin(), true, "all referenced and modified; the first"};
  }

 private:
  Ranking ranking_;
  std::vector<Frame> idle_;
};

}  // namespace

PolicyInfo working_set_policy() {
  return declare_policy<WorkingSet>("working-set",
                                    "the first page with R clear and unused for longer than tau",
                                    {tau_key(), tie_key()});
}

}  // namespace pagewave
