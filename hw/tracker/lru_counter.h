// The LRU counter: it counts retired references, and a stamp is a window onto its bits.
#pragma once

#include <algorithm>

#include "hw/arch/bits.h"
#include "hw/arch/tracker_info.h"

namespace pagewave {

class LruCounter {
 public:
  explicit LruCounter(const TrackerSpec& spec)
      : mask_(low_bits(spec.bits)),
        shift_(spec.shift),
        width_(std::min(64U, spec.bits + spec.shift)) {}

  std::uint64_t now() const { return units() & mask_; }
  std::uint64_t units() const { return references_ >> shift_; }  // as if it never wrapped
  std::uint64_t references() const { return references_; }
  void count_reference() { ++references_; }

  // A narrow stamp wraps, so a very old page can look young.
  std::uint64_t age_of(std::uint64_t stamp) const { return (now() - stamp) & mask_; }
  std::uint64_t greatest_age() const { return mask_; }
  bool has_wrapped() const { return units() > mask_; }

  unsigned width() const { return width_; }

 private:
  std::uint64_t references_ = 0;
  std::uint64_t mask_;
  unsigned shift_;
  unsigned width_;
};

// What every tracker that serves lru with this counter declares.
template <class T>
TrackerInfo declare_stamp_tracker(std::string_view name, std::string_view summary,
                                  History history) {
  TrackerInfo info = declare_tracker<T>(name, summary);
  info.policy = "lru";
  info.keeps = Keeps::kRecency;
  info.keys = {number_key("bits", "64", 1, 64, "the width of a stamp"),
               number_key("shift", "0", 0, 63, "a stamp counts units of 2^shift references"),
               history == History::kScores ? search_key()
                                           : word_key("search", {"os", "sample"},
                                                      "only the OS can search stamps in memory")};
  info.history = history;
  info.prefer = Prefer::kGreatest;
  info.has_counter = true;
  info.rtl_parameters = {"Frames", "Greatest", "Bits", "Shift", "Search"};
  return info;
}

}  // namespace pagewave
