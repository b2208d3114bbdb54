// S3-FIFO (Yang and others, 2023), with R in place of the paper's two-bit count of hits. Most pages
// are not used again, so a small queue tries each new one, and only the others reach the main one.
#include <algorithm>

#include "sw/policy/frame_lists.h"
#include "sw/policy/ghosts.h"
#include "sw/policy/reuse_filter.h"

namespace pagewave {
namespace {

class S3Fifo final : public Policy {
 public:
  explicit S3Fifo(const PolicyContext& context)
      : Policy(context),
        queues_(context.frames),
        reuse_(context),
        small_percent_(context.keys.number("small")) {}

  static Needs needs(const KeyValues& /*keys*/, std::size_t frames) {
    Needs needs;
    needs.software_bits = 2 * index_width(frames) + 2 + 64;  // links, flags and a ghost
    return needs;
  }

  void on_miss(ProcessId /*process*/, Page /*page*/) override { reuse_.on_miss(); }

  // A page that still has a ghost was used again, only too late for the small queue.
  void on_load(Frame frame) override {
    reuse_.on_load(frame);
    queues_.to_back(ghosts_.take(name_of_page(pages(), frame)) ? kMain : kSmall, frame);
    capacity_ = std::max(capacity_, queues_.length(kSmall) + queues_.length(kMain));
    while (ghosts_.size() > capacity_ * (100 - small_percent_) / 100) ghosts_.drop_oldest();
  }

  void on_release(Frame frame) override {
    if (queues_.list_of(frame) == kSmall) ghosts_.add(name_of_page(pages(), frame));
    queues_.erase(frame);
    reuse_.on_release(frame);
  }

  Choice choose(const FrameSet& candidates) override {
    capacity_ = candidates.size();
    const std::size_t small_share = std::max<std::size_t>(1, capacity_ * small_percent_ / 100);
    if (queues_.length(kSmall) >= small_share) {
      pass_reused_pages(kSmall);
      if (queues_.length(kSmall) > 0)
        return {queues_.front(kSmall), false, "oldest of the small queue, and not used again"};
    }
    pass_reused_pages(kMain);
    return {queues_.front(kMain), false, "oldest of the main queue, and not used again"};
  }

  std::string describe(Frame frame) const override {
    const std::size_t queue = queues_.list_of(frame);
    if (queue == Queues::kNone) return {};
    return std::string(queue == kSmall ? "small" : "main") +
           (frame == queues_.front(queue) ? " <" : "");
  }

 private:
  using Queues = FrameLists<2>;
  static constexpr std::size_t kSmall = 0;
  static constexpr std::size_t kMain = 1;

  // From either queue, they go to the back of the main one.
  void pass_reused_pages(std::size_t queue) {
    while (queues_.length(queue) > 0 && reuse_.take_reuse(queues_.front(queue)))
      queues_.to_back(kMain, queues_.front(queue));
  }

  Queues queues_;
  GhostQueue ghosts_;  // of pages that left the small queue
  ReuseFilter reuse_;
  std::size_t small_percent_;
  std::size_t capacity_ = 0;  // the frames that the policy held when it last had to choose
};

}  // namespace

PolicyInfo s3fifo_policy() {
  return giving_way(declare_policy<S3Fifo>(
      "s3fifo", "a small queue tries new pages, and those used again join the main one",
      {number_key("small", "10", 1, 99, "the small queue's share of the frames, in percent"),
       ReuseFilter::key()}));
}

}  // namespace pagewave
