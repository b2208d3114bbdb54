// Every way of building it is in hw/tracker. The OS only asks for the victim.
#include "sw/policy/recency.h"

namespace pagewave {
namespace {

class Lru final : public TrackedPolicy {
 public:
  explicit Lru(const PolicyContext& context) : TrackedPolicy(context, "least recently used") {}

  static Needs needs(const KeyValues& keys, std::size_t frames) {
    return recency_needs(keys, frames, Prefer::kGreatest);
  }
};

}  // namespace

PolicyInfo lru_policy() {
  return declare_policy<Lru>("lru", "the least recently used page", recency_keys());
}

}  // namespace pagewave
