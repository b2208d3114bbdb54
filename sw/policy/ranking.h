// Finds the frame with the least or greatest score in software, and breaks ties by `tie=`.
#pragma once

#include "hw/arch/random.h"
#include "sw/policy/policy.h"

namespace pagewave {

enum class TieRule : std::uint8_t { kFrame, kLru, kFifo, kClean, kCleanPage };

constexpr std::array<std::string_view, 5> names_of(TieRule /*tag*/) {
  return {"frame", "lru", "fifo", "clean", "clean-page"};
}

// A policy that uses a Ranking declares this key.
inline Key tie_key() {
  return word_key("tie", all_names<TieRule>(), "which of several equal scores goes");
}

// How much of memory one choice looks at, and how much it frees.
struct Reach {
  std::size_t batch = 1;  // victims
  std::size_t draws = 0;  // for each victim; 0 reads every score
};

// The keys tie, batch and draws. The policy declares search=sample too.
std::vector<Key> ranking_keys();
// Refuses keys that contradict each other.
Reach reach_of(const KeyValues& keys);

class Ranking {
 public:
  explicit Ranking(const PolicyContext& context, Reach reach = {})
      : rule_(context.keys.declares("tie") ? context.keys.choice<TieRule>("tie") : TieRule::kFrame),
        machine_(context.machine),
        pages_(context.pages),
        oracle_(context.oracle),
        reach_(reach),
        random_(context.seed),
        is_drawn_(reach.draws > 0 ? context.frames : 0) {}

  TieRule rule() const { return rule_; }

  // Costs a cycle for each frame, besides what `score` costs. `frames` must not be empty.
  template <class Frames, class Score>
  Choice best(const Frames& frames, Prefer prefer, std::string_view why, Score&& score) {
    const std::uint64_t flip = prefer == Prefer::kGreatest ? ~std::uint64_t{0} : 0;
    std::uint64_t least = ~std::uint64_t{0};
    tied_.clear();
    for (const Frame frame : frames) {
      const std::uint64_t key = score(frame) ^ flip;
      if (key > least) continue;
      if (key < least) tied_.clear();
      least = key;
      tied_.push_back(frame);
    }
    machine_.compute(frames.size());
    const bool tie = tied_.size() > 1;
    return {tie ? break_tie() : tied_.front(), tie, why};
  }

  // The same, within the Reach.
  template <class Score>
  Choice choose(const FrameSet& candidates, Prefer prefer, std::string_view why, Score&& score) {
    const auto among = [&](const auto& frames) {
      if (reach_.batch == 1) return best(frames, prefer, why, score);
      const std::uint64_t flip = prefer == Prefer::kGreatest ? ~std::uint64_t{0} : 0;
      scored_.clear();
      for (const Frame frame : frames) scored_.emplace_back(score(frame) ^ flip, frame);
      machine_.compute(frames.size());
      return best_batch(why);
    };
    const std::uint64_t draws = std::uint64_t{reach_.draws} * reach_.batch;
    return draws == 0 || draws >= candidates.size() ? among(candidates)
                                                    : among(draw(candidates, draws));
  }

 private:
  using TieRank = std::pair<bool, std::uint64_t>;

  TieRank tie_rank(Frame frame);
  Frame break_tie();
  const std::vector<Frame>& draw(const FrameSet& candidates, std::size_t count);
  Choice best_batch(std::string_view why);

  TieRule rule_;
  Machine& machine_;
  ResidentPages& pages_;
  Oracle* oracle_;
  Reach reach_;
  Random random_;
  FrameSet is_drawn_;
  std::vector<Frame> drawn_;  // these two are lowest first
  std::vector<Frame> tied_;
  std::vector<std::pair<std::uint64_t, Frame>> scored_;  // the least is the best
  std::vector<Frame> batch_;
};

}  // namespace pagewave
