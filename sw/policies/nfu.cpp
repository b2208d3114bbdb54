// Not frequently used. It never forgets, which is the flaw that aging mends.
#include "sw/policy/tick_counter.h"

namespace pagewave {
namespace {

class Nfu final : public TickCounterPolicy {
 public:
  explicit Nfu(const PolicyContext& context)
      : TickCounterPolicy(context, Prefer::kLeast, "least counter + R") {}

 private:
  std::uint64_t next(std::uint64_t counter, bool referenced) const override {
    return counter + (referenced ? 1 : 0);
  }
};

}  // namespace

PolicyInfo nfu_policy() {
  return declare_policy<Nfu>(
      "nfu", "the page that was used in the fewest ticks, the present one included", Nfu::keys());
}

}  // namespace pagewave
