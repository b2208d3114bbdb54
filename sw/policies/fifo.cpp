#include "hw/arch/frame_queue.h"
#include "sw/policy/policy.h"

namespace pagewave {
namespace {

class Fifo final : public Policy {
 public:
  explicit Fifo(const PolicyContext& context) : Policy(context), queue_(context.frames) {}

  static Needs needs(const KeyValues& /*keys*/, std::size_t frames) {
    Needs needs;
    needs.software_bits = index_width(frames);
    return needs;
  }

  void on_load(Frame frame) override { queue_.make_newest(frame); }
  void on_release(Frame frame) override { queue_.erase(frame); }

  Choice choose(const FrameSet& candidates) override {
    machine().compute(1);
    Frame frame = queue_.oldest();
    while (!candidates.contains(frame)) frame = queue_.newer(frame);
    return {frame, false, "loaded first"};
  }

  std::string describe(Frame frame) const override { return frame == queue_.oldest() ? "<" : ""; }

 private:
  FrameQueue queue_;
};

}  // namespace

PolicyInfo fifo_policy() { return declare_policy<Fifo>("fifo", "the page that was loaded first"); }

}  // namespace pagewave
