// The policies that --policy can name.
#pragma once

#include <deque>

#include "sw/policy/policy.h"

namespace pagewave {

const std::deque<PolicyInfo>& all_policies();

// Adds a policy from outside the project. Call it before any option is parsed.
void register_policy(PolicyInfo info);

// A policy with the values of its keys.
struct PolicySpec {
  const PolicyInfo* info = nullptr;
  KeyValues keys;

  Needs needs(std::size_t frames) const { return info->needs(keys, frames); }
  bool breaks_ties_by_oracle() const { return keys.given("tie") && keys.word("tie") == "lru"; }
};

PolicySpec parse_policy(std::string_view text);

}  // namespace pagewave
