#include "sw/policy/ranking.h"

#include <utility>

namespace pagewave {

Frame Ranking::break_tie() {
  if (rule_ == TieRule::kFrame) return tied_.front();
  const auto rank = [this](Frame frame) -> std::pair<bool, std::uint64_t> {
    switch (rule_) {
      case TieRule::kLru: return {false, oracle_->last_use(frame)};
      case TieRule::kFifo: return {false, pages_.load_order(frame)};
      case TieRule::kCleanPage: return {pages_.usage(frame).modified, raw(pages_.page_in(frame))};
      default: return {pages_.usage(frame).modified, raw(frame)};
    }
  };
  Frame winner = tied_.front();
  auto least = rank(winner);
  for (std::size_t index = 1; index < tied_.size(); ++index) {
    if (const auto next = rank(tied_[index]); next < least) {
      least = next;
      winner = tied_[index];
    }
  }
  return winner;
}

}  // namespace pagewave
