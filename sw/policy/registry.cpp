#include "sw/policy/registry.h"

#include <fmt/core.h>

#include "hw/arch/errors.h"

namespace pagewave {

#define PAGEWAVE_POLICY(function) PolicyInfo function();
#include "sw/policies/all.def"
#undef PAGEWAVE_POLICY

namespace {

std::deque<PolicyInfo>& registered_policies() {
  static std::deque<PolicyInfo> policies = {
#define PAGEWAVE_POLICY(function) function(),
#include "sw/policies/all.def"
#undef PAGEWAVE_POLICY
  };
  return policies;
}

}  // namespace

const std::deque<PolicyInfo>& all_policies() { return registered_policies(); }

void register_policy(PolicyInfo info) {
  for (const PolicyInfo& known : all_policies()) {
    if (known.name == info.name) {
      throw InputError(fmt::format("a policy named {} exists; choose another name", info.name));
    }
  }
  registered_policies().push_back(std::move(info));
}

PolicySpec parse_policy(std::string_view text) {
  const std::string name = KeyValues::name_in(text);
  std::vector<std::string_view> names;
  for (const PolicyInfo& info : all_policies()) {
    if (info.name == name) return {&info, KeyValues("--policy", text, info.keys)};
    names.push_back(info.name);
  }
  throw InputError(fmt::format("--policy: there is no {}. {}", quote(name), offer(name, names)));
}

}  // namespace pagewave
