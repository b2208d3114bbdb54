// What the kernel has told the tracker, so that an MMU which is fitted later can be told the same.
// The frames' histories cannot be carried over: each is as if just loaded, in the same order.
#pragma once

#include <functional>
#include <map>

#include "hw/arch/pagewave_mmu.h"
#include "hw/arch/tracker_info.h"

namespace pagewave {

class TrackerJournal {
 public:
  using Put = std::function<void(pagewave_register, std::uint32_t)>;

  explicit TrackerJournal(const TrackerInfo& tracker) : flush_evicts_(tracker.sees_pages) {}

  void note(pagewave_register at, std::uint32_t word);
  // What the data registers hold, which the kernel may be about to read.
  void note_reply(std::uint64_t data);
  void replay(const Put& put) const;
  bool has_loads() const { return has_loads_; }

 private:
  struct Told {
    std::uint64_t order;
    std::uint32_t data_low;
    std::uint32_t data_high;
  };

  std::uint32_t last(pagewave_register at) const { return registers_.at(at / 8); }

  bool flush_evicts_;
  bool has_loads_ = false;
  std::array<std::uint32_t, PAGEWAVE_REGISTER_BYTES / 8> registers_{};
  std::map<std::uint32_t, Told>
      commands_;  // the last load of each frame, and the last of each mask
  std::uint64_t notes_ = 0;
};

}  // namespace pagewave
