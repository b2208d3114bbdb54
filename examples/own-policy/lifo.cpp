// A pagewave with one more policy. Every command works with it:
//   my-pagewave sweep --workload loop --frames 40 --policy lru,lifo:depth=0,5
#include <algorithm>

#include "hw/arch/frame_queue.h"
#include "sw/policy/registry.h"
#include "tb/cli/command_line.h"

namespace {

using pagewave::Frame;

class Lifo final : public pagewave::Policy {
 public:
  explicit Lifo(const pagewave::PolicyContext& context)
      : Policy(context), depth_(context.keys.number("depth")), loaded_(context.frames) {}

  void on_load(Frame frame) override { loaded_.make_newest(frame); }
  void on_release(Frame frame) override { loaded_.erase(frame); }

  pagewave::Choice choose(const pagewave::FrameSet& candidates) override {
    std::size_t to_spare = std::min(depth_, candidates.size() - 1);
    for (Frame frame = loaded_.newest();; frame = loaded_.older(frame)) {
      machine().compute(1);  // a policy pays for its own work
      if (candidates.contains(frame) && to_spare-- == 0) return {frame, false, "loaded last"};
    }
  }

 private:
  std::size_t depth_;
  pagewave::FrameQueue loaded_;
};

}  // namespace

extern "C" int sc_main(int argc, char* argv[]) {
  pagewave::register_policy(pagewave::declare_policy<Lifo>(
      "lifo", "the page that was loaded last",
      {pagewave::number_key("depth", "0", 0, 1000, "spare this many of the newest pages")}));
  return pagewave::run_command_line(argc, argv);
}
