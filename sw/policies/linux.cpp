// Linux 6.1's active and inactive lists, for anonymous memory. docs/schemes.md has the rules.
#include <algorithm>
#include <cmath>

#include "sw/policy/frame_lists.h"
#include "sw/policy/reclaim.h"

namespace pagewave {
namespace {

class LinuxLists final : public ReclaimPolicy {
 public:
  explicit LinuxLists(const PolicyContext& context)
      : ReclaimPolicy(context, "inactive, with R clear"),
        lists_(context.frames),
        marked_(context.frames),
        page_bytes_(context.page_bytes) {}

  static Needs needs(const KeyValues& /*keys*/, std::size_t frames) {
    Needs needs;
    needs.software_bits = 2 * index_width(frames) + 2;
    return needs;
  }

  // A new page starts on the inactive list. But one that comes back soon after its eviction would
  // have stayed if the active list had left it room, so it goes straight to the active list.
  void on_load(Frame frame) override {
    marked_.erase(frame);
    const std::optional<std::uint64_t> left_at = take_note(frame);
    if (!left_at || age_ - *left_at > lists_.length(kActive))
      return lists_.to_back(kInactive, frame);
    activate(frame);
    has_refaulted_ = true;
  }

  void on_release(Frame frame) override { lists_.erase(frame); }

  std::string describe(Frame frame) const override {
    const std::size_t list = lists_.list_of(frame);
    if (list == Lists::kNone) return {};
    return std::string(list == kActive ? "active" : "inactive") +
           (marked_.contains(frame) ? "*" : "") + (frame == lists_.front(list) ? " <" : "");
  }

 private:
  using Lists = FrameLists<2>;
  static constexpr std::size_t kInactive = 0;
  static constexpr std::size_t kActive = 1;

  void scan(unsigned priority) override {
    const bool may_demote = has_refaulted_ || is_inactive_short();
    std::size_t to_examine = quota(kInactive, priority);
    std::size_t to_demote = may_demote ? quota(kActive, priority) : 0;
    const auto take_from = [this](std::size_t& quota) {
      const std::size_t taken = std::min(batch(), quota);
      quota -= taken;
      return taken;
    };
    for (const std::size_t enough = freed() + batch(); to_examine > 0 && freed() < enough;) {
      examine(take_from(to_examine));
      demote(take_from(to_demote));
    }
    if (is_inactive_short()) demote(batch());
  }

  // At swappiness 60, anonymous memory gets 3/17 of the scanning, even if there are no file pages.
  std::size_t quota(std::size_t list, unsigned priority) const {
    return priority == 0 ? lists_.length(list) : (lists_.length(list) >> priority) * 3 / 17;
  }

  // From 1 GiB up, the active list may be sqrt(10 x GiB) times as long, in whole numbers.
  bool is_inactive_short() const {
    const std::uint64_t inactive = lists_.length(kInactive);
    const std::uint64_t active = lists_.length(kActive);
    const std::uint64_t gib = (inactive + active) * page_bytes_ >> 30;
    const auto ratio = static_cast<std::uint64_t>(std::sqrt(10 * gib));
    return inactive * std::max<std::uint64_t>(1, ratio) < active;
  }

  void examine(std::size_t count) {
    for (; count > 0 && lists_.length(kInactive) > 0; --count) {
      const Frame frame = lists_.front(kInactive);
      if (!pages().clear_referenced(frame).referenced) {
        lists_.erase(frame);
        free_page(frame, age_++);
      } else if (marked_.contains(frame)) {
        activate(frame);
      } else {
        marked_.insert(frame);
        lists_.to_back(kInactive, frame);
      }
    }
  }

  void activate(Frame frame) {
    lists_.to_back(kActive, frame);
    ++age_;
  }

  // Linux moves an active anonymous page to the inactive list even if its R bit is set.
  void demote(std::size_t count) {
    for (; count > 0 && lists_.length(kActive) > 0; --count) {
      const Frame frame = lists_.front(kActive);
      pages().clear_referenced(frame);
      lists_.to_back(kInactive, frame);
    }
  }

  void finish_reclaim() override { has_refaulted_ = false; }
  void keep_until_released(Frame victim) override { lists_.to_front(kInactive, victim); }

  Lists lists_;
  FrameSet marked_;  // found with R set once before
  std::uint64_t page_bytes_;
  std::uint64_t age_ = 0;  // counts evictions and activations
  bool has_refaulted_ = false;
};

}  // namespace

PolicyInfo linux_policy() {
  return giving_way(declare_policy<LinuxLists>(
      "linux", "Linux's active and inactive lists, freed in batches", ReclaimPolicy::keys()));
}

}  // namespace pagewave
