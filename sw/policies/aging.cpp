// Aging, either in hw/tracker/aging_registers.h or in the OS with no help from the hardware.
#include <fmt/format.h>

#include "sw/policy/tracker_driver.h"

namespace pagewave {
namespace {

constexpr std::string_view kWhyAged = "least aging register";

class SoftwareAging final : public Policy {
 public:
  explicit SoftwareAging(const PolicyContext& context)
      : Policy(context),
        ranking_(context, reach_of(context.keys)),
        bits_(context.keys.number("bits")),
        load_(context.keys.number("load")),
        use_r_(context.keys.number("use-r") != 0),
        registers_(context.frames) {}

  void on_load(Frame frame) override { registers_[frame] = load_; }
  void set_history(Frame frame, std::uint64_t history) override { registers_[frame] = history; }

  void on_tick(const FrameSet& resident) override {
    for (const Frame frame : resident) {
      registers_[frame] = with_r(frame, pages().clear_referenced(frame)) >> 1;
    }
    machine().compute(resident.size());
  }

  Choice choose(const FrameSet& candidates) override {
    return ranking_.choose(candidates, Prefer::kLeast, kWhyAged, [&](Frame frame) {
      return use_r_ ? with_r(frame, pages().usage(frame)) : registers_[frame];
    });
  }

  std::string describe(Frame frame) const override {
    return fmt::format("{:0{}b}", registers_[frame], bits_);
  }

 private:
  std::uint64_t with_r(Frame frame, Usage usage) const {
    return registers_[frame] | (usage.referenced ? bit(bits_) : 0);
  }

  Ranking ranking_;
  std::uint64_t bits_;
  std::uint64_t load_;
  bool use_r_;
  PerFrame<std::uint64_t> registers_;
};

Needs aging_needs(const KeyValues& keys, std::size_t frames) {
  Needs in_hardware = tracker_needs("aging", keys, frames);  // which checks the keys for both
  if (keys.word("hw") != "none") return in_hardware;
  if (keys.given("search") && searches_on_chip(in_hardware.tracker)) {
    keys.refuse("hw=none has no hardware to search with. Drop search, or use hw=registers.");
  }
  return ticks_in_os(in_hardware.tracker.bits);
}

std::unique_ptr<Policy> make_aging(const PolicyContext& context) {
  if (context.keys.word("hw") == "none") return std::make_unique<SoftwareAging>(context);
  return std::make_unique<TrackedPolicy>(context, kWhyAged);
}

}  // namespace

PolicyInfo aging_policy() {
  return {"aging", "the page least used in recent ticks; each shifts R into its register",
          tracker_keys("aging", "none"), &aging_needs, &make_aging};
}

}  // namespace pagewave
