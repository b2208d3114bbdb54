#include "sw/policy/ranking.h"

#include <algorithm>
#include <utility>

namespace pagewave {

std::vector<Key> ranking_keys() {
  return {tie_key(),
          number_key("batch", "1", 1, bit(20), "victims that one search by the OS yields"),
          number_key("draws", "16", 1, bit(20), "scores that search=sample reads for each victim")};
}

Reach reach_of(const KeyValues& keys) {
  if (!keys.declares("batch") || !keys.declares("draws")) return {};
  const bool samples = keys.given("search") && keys.word("search") == "sample";
  if (keys.given("draws") && !samples)
    keys.refuse("draws needs search=sample. Add that, or drop draws.");
  return {static_cast<std::size_t>(keys.number("batch")),
          static_cast<std::size_t>(samples ? keys.number("draws") : 0)};
}

Ranking::TieRank Ranking::tie_rank(Frame frame) {
  switch (rule_) {
    case TieRule::kFrame: return {false, raw(frame)};
    case TieRule::kLru: return {false, oracle_->last_use(frame)};
    case TieRule::kFifo: return {false, pages_.load_order(frame)};
    case TieRule::kCleanPage: return {pages_.usage(frame).modified, raw(pages_.page_in(frame))};
    default: return {pages_.usage(frame).modified, raw(frame)};
  }
}

Frame Ranking::break_tie() {
  Frame winner = tied_.front();
  if (rule_ == TieRule::kFrame) return winner;
  TieRank least = tie_rank(winner);
  for (std::size_t index = 1; index < tied_.size(); ++index) {
    if (const TieRank next = tie_rank(tied_[index]); next < least) {
      least = next;
      winner = tied_[index];
    }
  }
  return winner;
}

const std::vector<Frame>& Ranking::draw(const FrameSet& candidates, std::size_t count) {
  for (const Frame frame : drawn_) is_drawn_.erase(frame);
  drawn_.clear();
  while (drawn_.size() < count) {
    const Frame frame{random_.below(candidates.capacity())};
    if (!candidates.contains(frame) || is_drawn_.contains(frame)) continue;
    is_drawn_.insert(frame);
    drawn_.push_back(frame);
  }
  std::sort(drawn_.begin(), drawn_.end());
  return drawn_;
}

// The tie rule decides only among the frames whose score is that of the batch's last.
Choice Ranking::best_batch(std::string_view why) {
  const std::size_t wanted = std::min(reach_.batch, scored_.size());
  const auto end = scored_.begin() + static_cast<std::ptrdiff_t>(wanted);
  std::partial_sort(scored_.begin(), end, scored_.end());
  const std::uint64_t last = scored_[wanted - 1].first;
  const bool tie =
      std::any_of(end, scored_.end(), [&](const auto& other) { return other.first == last; });

  const bool needs_rule = tie && rule_ != TieRule::kFrame;
  std::vector<std::pair<TieRank, Frame>> level;
  batch_.clear();
  std::for_each(scored_.begin(), needs_rule ? scored_.end() : end, [&](const auto& scored) {
    if (needs_rule && scored.first == last) {
      level.emplace_back(tie_rank(scored.second), scored.second);
    } else if (scored.first <= last) {
      batch_.push_back(scored.second);
    }
  });
  std::sort(level.begin(), level.end());
  for (auto next = level.begin(); batch_.size() < wanted; ++next) batch_.push_back(next->second);

  const Frame first = batch_.front();
  batch_.erase(batch_.begin());
  return {first, tie, why, &batch_};
}

}  // namespace pagewave
