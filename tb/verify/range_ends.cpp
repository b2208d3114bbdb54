#include "tb/verify/range_ends.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

#include "hw/arch/errors.h"
#include "tb/verify/cases.h"

namespace pagewave {
namespace {

// Two words of the mask, and not a power of two.
constexpr std::uint64_t kFramesBesideAKey = 70;

// With more, Verilator takes minutes over one case.
constexpr std::uint64_t kMostFlipFlops = bit(14);

using KeyNumbers = std::map<std::string_view, std::uint64_t>;

// Near enough, for the entries of TLBs and the walk cache. A second level's are in a RAM.
std::uint64_t flip_flops_of(const MmuConfig& mmu) {
  constexpr std::uint64_t kBitsOfEntry = 128;
  const bool counts_tracker =
      !grows_in_ram(mmu.tracker) && tracker_info(mmu.tracker.kind).rtl_dir.empty();
  return std::max(kBitsOfEntry * std::max(mmu.tlb.entries(), mmu.walk_cache),
                  counts_tracker ? make_tracker(mmu.tracker_config())->state_bits() : 0);
}

bool is_built(const std::string& options, const std::string& rtl_dir = "") {
  try {
    return flip_flops_of(machine_of({"", options + " --engine rtl", "", rtl_dir})) <=
           kMostFlipFlops;
  } catch (const InputError&) {
    return false;
  }
}

// Bit by bit, which also finds the end of a range that holds only powers of two. 0 if none is
// built.
std::uint64_t greatest_built(const std::function<bool(std::uint64_t)>& is_built_with) {
  std::uint64_t greatest = 0;
  for (unsigned place = 63; place-- > 0;) {
    if (is_built_with(greatest | bit(place))) greatest |= bit(place);
  }
  return greatest;
}

class TrackerRanges {
 public:
  explicit TrackerRanges(const TrackerInfo& tracker) : tracker_(tracker) {
    std::copy_if(tracker.keys.begin(), tracker.keys.end(), std::back_inserter(keys_),
                 [](const Key& key) { return key.words.empty(); });
  }

  std::vector<std::string> machines() const {
    std::vector<std::string> found = {options({}, 1), options(least(), 3)};
    found.push_back(options({}, greatest_built([&](auto frames) { return builds({}, frames); })));
    // The parameters of a scheme that is only Verilog declare no range.
    if (!tracker_.rtl_dir.empty()) return {found.front(), found.back()};
    for (const Key& key : keys_) {
      // One key's least can hide another's. And a 0 may turn a part off, so 1 is an end too.
      const KeyNumbers low = {{key.name, std::clamp<std::uint64_t>(1, key.least, key.most)}};
      for (const KeyNumbers& values : {low, with_greatest(key)}) {
        if (std::to_string(values.at(key.name)) != key.fallback && builds(values))
          found.push_back(options(values, kFramesBesideAKey));
      }
    }
    return found;
  }

 private:
  std::string options(const KeyNumbers& values, std::uint64_t frames) const {
    std::string text = policy_of(tracker_);
    for (const auto& [name, value] : values) text += fmt::format(":{}={}", name, value);
    return fmt::format("{} --frames {}", text, frames);
  }

  bool builds(const KeyNumbers& values, std::uint64_t frames = kFramesBesideAKey) const {
    return is_built(options(values, frames), tracker_.rtl_dir);
  }

  KeyNumbers least() const {
    KeyNumbers values;
    for (const Key& key : keys_) values[key.name] = key.least;
    return builds(values, 3) ? values : KeyNumbers{};
  }

  KeyNumbers raised(const Key& key, KeyNumbers values) const {
    const std::uint64_t greatest = greatest_built([&](std::uint64_t value) {
      values[key.name] = value;
      return builds(values);
    });
    values[key.name] = greatest;
    return values;
  }

  // One key may bound another, as `bits` does `load`.
  KeyNumbers with_greatest(const Key& key) const {
    KeyNumbers best = raised(key, {});
    for (const Key& other : keys_) {
      if (best.at(key.name) == key.most) break;
      KeyNumbers both = raised(key, raised(other, {}));
      if (both.at(key.name) > best.at(key.name)) best = std::move(both);
    }
    return best;
  }

  const TrackerInfo& tracker_;
  std::vector<Key> keys_;  // that are numbers
};

}  // namespace

std::string policy_of(const TrackerInfo& tracker) {
  if (tracker.policy.empty()) return fmt::format("--policy {}", tracker.name);
  const auto serves_it = [&](const TrackerInfo& other) { return other.policy == tracker.policy; };
  const bool is_default =
      &*std::find_if(all_trackers().begin(), all_trackers().end(), serves_it) == &tracker;
  return fmt::format("--policy {}{}", tracker.policy,
                     is_default ? "" : fmt::format(":hw={}", tracker.hw));
}

std::vector<std::string> tracker_range_ends(const TrackerInfo& tracker) {
  return TrackerRanges(tracker).machines();
}

std::vector<std::string> option_range_ends(const std::string& machine) {
  const auto with = [&](std::uint64_t value) { return fmt::format(fmt::runtime(machine), value); };
  const std::uint64_t greatest = greatest_built([&](auto value) { return is_built(with(value)); });
  std::uint64_t least = 1;
  while (least < greatest && !is_built(with(least))) ++least;
  return {with(least), with(greatest)};
}

}  // namespace pagewave
