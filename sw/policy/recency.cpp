#include "sw/policy/recency.h"

#include <fmt/core.h>

namespace pagewave {
namespace {

constexpr std::size_t kMostMatrixFrames = 4096;

void refuse_stamp_keys(const KeyValues& keys) {
  for (const std::string_view key : {"bits", "shift", "search"}) {
    if (keys.given(key)) {
      keys.refuse(fmt::format("hw={} keeps an order and no stamps, so {} means nothing. Drop it.",
                              keys.word("hw"), key));
    }
  }
}

}  // namespace

std::vector<Key> recency_keys() {
  return {word_key("hw", {"stamps", "pte", "tlb", "list", "matrix"}, "where recency is kept"),
          number_key("bits", "64", 1, 64, "the width of a stamp"),
          number_key("shift", "0", 0, 63, "a stamp counts units of 2^shift references"),
          search_key(), tie_key()};
}

Needs recency_needs(const KeyValues& keys, std::size_t frames, Prefer age) {
  Needs needs;
  TrackerSpec& tracker = needs.tracker;
  tracker.kind = keys.choice<TrackerKind>("hw");
  tracker.search = keys.choice<SearchKind>("search");
  tracker.prefer = age;
  tracker.bits = static_cast<unsigned>(keys.number("bits"));
  tracker.shift = static_cast<unsigned>(keys.number("shift"));

  if (tracker.kind == TrackerKind::kList || tracker.kind == TrackerKind::kMatrix) {
    refuse_stamp_keys(keys);
  }
  if (tracker.kind == TrackerKind::kMatrix && frames > kMostMatrixFrames) {
    keys.refuse(
        fmt::format("a matrix grows with the square of --frames, and the limit is {}. "
                    "hw=list gives the same faults.",
                    kMostMatrixFrames));
  }
  if (tracker.kind == TrackerKind::kPte || tracker.kind == TrackerKind::kTlb) {
    if (keys.given("search") && tracker.search != SearchKind::kOs) {
      keys.refuse(
          fmt::format("hw={} leaves the stamps in memory, where only the OS can search "
                      "them. Drop search, or use hw=stamps.",
                      keys.word("hw")));
    }
    tracker.search = SearchKind::kOs;
    needs.software_bits = tracker.bits;
  }
  return needs;
}

}  // namespace pagewave
