#include "sw/policy/registry.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/policy/tracker_driver.h"

namespace pagewave {

#define PAGEWAVE_POLICY(function) PolicyInfo function();
#include "sw/policies/all.def"
#undef PAGEWAVE_POLICY

namespace {

constexpr std::array<std::string_view, 3> kOtherNamesOfOpt = {"optimal", "min", "belady"};

PolicyInfo policy_of_tracker(TrackerKind kind) {
  const TrackerInfo& tracker = tracker_info(kind);
  const auto make = [](const PolicyContext& context) -> std::unique_ptr<Policy> {
    return std::make_unique<TrackedPolicy>(context, "chosen by the hardware");
  };
  PolicyInfo policy{tracker.name, tracker.summary, tracker.keys, &Policy::needs, make, kind};
  if (tracker.history == History::kOrder) return policy;
  for (const Key& key : ranking_keys()) policy.keys.push_back(key);
  return policy;
}

std::vector<PolicyInfo> listed_policies() {
  return {
#define PAGEWAVE_POLICY(function) function(),
#include "sw/policies/all.def"
#undef PAGEWAVE_POLICY
  };
}

std::deque<PolicyInfo>& registered_policies() {
  static std::deque<PolicyInfo> policies = [] {
    std::deque<PolicyInfo> all;
    for (PolicyInfo& policy : listed_policies()) all.push_back(std::move(policy));
    for (std::size_t place = 1; place < all_trackers().size(); ++place) {
      if (all_trackers()[place].policy.empty())
        all.push_back(policy_of_tracker(static_cast<TrackerKind>(place)));
    }
    return all;
  }();
  return policies;
}

bool can_be_named_with(const PolicyInfo& policy, std::string_view rtl_dir) {
  const std::string& home = tracker_info(policy.tracker).rtl_dir;
  return home.empty() || home == rtl_dir;
}

void require_free_name(std::string_view name, std::string_view rtl_dir) {
  for (const PolicyInfo& known : all_policies()) {
    if (known.name == name && !known.gives_way && can_be_named_with(known, rtl_dir))
      throw InputError(fmt::format("a policy named {} exists; choose another name", name));
  }
}

void require_free_hw(const TrackerInfo& info) {
  bool is_served = false;
  for (const TrackerInfo& known : all_trackers()) {
    if (known.policy != info.policy) continue;
    is_served = true;
    if (known.hw == info.hw)
      throw InputError(fmt::format("{}:hw={} exists; choose another name", info.policy, info.hw));
  }
  if (!is_served) {
    throw InputError(fmt::format(
        "the tracker {} cannot serve {}, which takes no tracker. Leave its policy empty.",
        info.name, info.policy));
  }
}

}  // namespace

const std::deque<PolicyInfo>& all_policies() { return registered_policies(); }

std::vector<const PolicyInfo*> nameable_policies(std::string_view rtl_dir) {
  std::vector<const PolicyInfo*> policies;
  for (const PolicyInfo& info : all_policies()) {
    if (!can_be_named_with(info, rtl_dir)) continue;
    const auto namesake =
        std::find_if(policies.begin(), policies.end(),
                     [&](const PolicyInfo* other) { return other->name == info.name; });
    if (namesake != policies.end()) policies.erase(namesake);
    policies.push_back(&info);
  }
  return policies;
}

std::vector<std::string_view> policy_names() {
  std::vector<std::string_view> names(kOtherNamesOfOpt.begin(), kOtherNamesOfOpt.end());
  for (const PolicyInfo& info : all_policies()) names.push_back(info.name);
  return names;
}

void register_policy(PolicyInfo info) {
  require_free_name(info.name, "");
  registered_policies().push_back(std::move(info));
}

void register_tracker(TrackerInfo info) {
  std::deque<PolicyInfo>& policies = registered_policies();
  if (info.policy.empty()) {
    require_free_name(info.name, info.rtl_dir);
    policies.push_back(policy_of_tracker(add_tracker(std::move(info))));
    return;
  }
  require_free_hw(info);
  add_tracker(std::move(info));
  // The policy that it serves has more keys now.
  const std::vector<PolicyInfo> listed = listed_policies();
  std::copy(listed.begin(), listed.end(), policies.begin());
}

PolicySpec parse_policy(std::string_view text, std::string_view rtl_dir) {
  const std::string name = KeyValues::name_in(text);
  std::vector<std::string_view> names;
  for (const PolicyInfo* info : nameable_policies(rtl_dir)) {
    if (info->name == name) return {info, KeyValues("--policy", text, info->keys)};
    names.push_back(info->name);
  }
  if (std::count(kOtherNamesOfOpt.begin(), kOtherNamesOfOpt.end(), name) != 0)
    return parse_policy("opt" + std::string(text.substr(std::min(text.find(':'), text.size()))));
  throw InputError(fmt::format("--policy: there is no {}. {}", quote(name), offer(name, names)));
}

}  // namespace pagewave
