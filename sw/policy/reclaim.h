// What Linux's two reclaimers share. A fault that finds no free frame scans ever harder until a
// batch of pages is free: at priority p, from 12 down to 0, it looks at about one page in 2^p. An
// evicted page leaves a note of when it went, by which the policy judges it if it comes back.
#pragma once

#include <optional>
#include <utility>

#include "sw/policy/ghosts.h"

namespace pagewave {

class ReclaimPolicy : public Policy {
 public:
  static std::vector<Key> keys() {
    return {number_key("batch", "32", 1, 4096, "pages that a reclaim tries to free")};
  }

  Choice choose(const FrameSet& /*candidates*/) final {
    victims_.clear();
    while (victims_.empty()) {
      for (int priority = kFirstPriority; priority >= 0 && victims_.size() < batch_; --priority)
        scan(static_cast<unsigned>(priority));
      finish_reclaim();
    }
    for (const Frame victim : victims_) keep_until_released(victim);
    const Frame first = victims_.front();
    victims_.erase(victims_.begin());
    return {first, false, why_, &victims_};
  }

 protected:
  static constexpr int kFirstPriority = 12;

  ReclaimPolicy(const PolicyContext& context, std::string_view why)
      : Policy(context), batch_(context.keys.number("batch")), why_(why) {}

  std::size_t batch() const { return batch_; }
  std::size_t freed() const { return victims_.size(); }

  void free_page(Frame frame, std::uint64_t note) {
    victims_.push_back(frame);
    notes_[name_of_page(pages(), frame)] = note;
  }

  // Of the page that has just been loaded, if it was freed before.
  std::optional<std::uint64_t> take_note(Frame frame) {
    return std::exchange(notes_[name_of_page(pages(), frame)], std::nullopt);
  }

 private:
  virtual void scan(unsigned priority) = 0;
  virtual void finish_reclaim() {}
  // A victim stays in memory if swap is full, so it must go back on a list.
  virtual void keep_until_released(Frame victim) = 0;

  std::size_t batch_;
  std::string_view why_;
  std::vector<Frame> victims_;
  PerPage<std::optional<std::uint64_t>> notes_;
};

}  // namespace pagewave
