#include "sw/policy/tracker_driver.h"

namespace pagewave {
namespace {

class WorkingSetExact final : public TrackedPolicy {
 public:
  explicit WorkingSetExact(const PolicyContext& context)
      : TrackedPolicy(context, "outside the window, or deepest in it") {}

  static Needs needs(const KeyValues& keys, std::size_t /*frames*/) {
    Needs needs;
    needs.tracker.kind = TrackerKind::kWindow;
    needs.tracker.search = keys.choice<SearchKind>("search");
    needs.tracker.prefer = Prefer::kGreatest;
    needs.tracker.depth = static_cast<unsigned>(keys.number("k"));
    needs.tracker.bits = ceil_log2(needs.tracker.depth + 1);
    return needs;
  }
};

}  // namespace

PolicyInfo working_set_exact_policy() {
  return declare_policy<WorkingSetExact>(
      "working-set-exact", "the first page not among the last k references; else the deepest",
      {number_key("k", "64", 1, bit(20), "the length of the shift register"), search_key(),
       tie_key()});
}

}  // namespace pagewave
