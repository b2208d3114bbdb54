// Tells the user, before a run, that the modelled OS will keep the host busy for minutes.
#pragma once

#include <fmt/format.h>

#include "sw/policy/ranking.h"
#include "tb/config/run_config.h"

namespace pagewave {

// Empty if there is nothing to say.
inline std::string slow_run_warning(const RunConfig& config) {
  constexpr std::size_t kManyReads = 16384;
  const std::size_t frames = config.os.frames;
  if (frames < kManyReads) return {};
  const Needs needs = config.needs();
  const KeyValues& keys = config.os.policy.keys;
  if (needs.ticks == Ticks::kOs && config.tick != 0 && frames / config.tick >= 16) {
    return fmt::format(
        "{}: the OS reads every PTE on every tick, so a million references may take minutes. A "
        "longer --tick is quicker.",
        keys.text());
  }
  const History history = tracker_info(needs.tracker.kind).history;
  const bool has_tie_rule = keys.given("tie") && keys.word("tie") != "frame";
  const bool scans =
      history == History::kScoresInMemory ||
      (history == History::kScores && (has_tie_rule || !searches_on_chip(needs.tracker))) ||
      (needs.ticks == Ticks::kOs && keys.declares("tie"));
  const Reach reach = reach_of(keys);
  if (!scans || reach.draws > 0 || frames / reach.batch < kManyReads) return {};
  return fmt::format(
      "{}: the OS reads every frame's score on every fault, so a million faults will take minutes "
      "at least.{}",
      keys.text(), keys.declares("batch") ? " search=sample or batch=N reads fewer." : "");
}

}  // namespace pagewave
