// The hardware of lru, searched from the other end. It suits a loop that does not fit in memory.
#include "sw/policy/recency.h"

namespace pagewave {
namespace {

class Mru final : public TrackedPolicy {
 public:
  explicit Mru(const PolicyContext& context) : TrackedPolicy(context, "most recently used") {}

  static Needs needs(const KeyValues& keys, std::size_t frames) {
    return recency_needs(keys, frames, Prefer::kLeast);
  }
};

}  // namespace

PolicyInfo mru_policy() {
  return declare_policy<Mru>("mru", "the most recently used page", recency_keys());
}

}  // namespace pagewave
