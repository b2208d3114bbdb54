// The OS's driver for the replacement hardware.
#pragma once

#include "hw/arch/errors.h"
#include "hw/arch/frame_queue.h"
#include "sw/policy/ranking.h"
#include "sw/policy/tracker_keys.h"

namespace pagewave {

class TrackerDriver {
 public:
  TrackerDriver(Machine& machine, const TrackerSpec& spec, std::size_t frames,
                PhysicalAddress stamps)
      : machine_(machine),
        spec_(spec),
        info_(tracker_info(spec.kind)),
        stamps_(stamps),
        mask_(FrameSet::all(frames)) {}

  const TrackerSpec& spec() const { return spec_; }

  void load(Frame frame, ProcessId process = {}, Page page = {}) {
    if (info_.history == History::kNone || info_.history == History::kLog) return;
    machine_.command(
        {TrackerOp::kLoad, frame, info_.sees_pages ? page_identity(process, page) : 0});
  }

  void evict(Frame frame, ProcessId process, Page page) {
    if (info_.sees_pages)
      machine_.command({TrackerOp::kFlush, frame, page_identity(process, page)});
  }

  void clear_referenced(Frame frame) {
    if (info_.has_reference_flop) machine_.command({TrackerOp::kClearReferenced, frame});
  }

  // For a tracker that keeps its scores on chip.
  std::uint64_t read(Frame frame) { return machine_.command({TrackerOp::kRead, frame}).data; }

  // Calls visit(frame) for each entry of a log, at a load and a cycle each, and empties it.
  template <class Visit>
  void drain_log(Visit&& visit) {
    const std::uint64_t entries = machine_.command({TrackerOp::kReadCounter}).data;
    if (entries == 0) return;
    for (std::uint64_t entry = 0; entry < entries; ++entry) {
      const Frame frame{machine_.load(stamps_ + entry * kStampBytes)};
      if (raw(frame) >= mask_.capacity())
        throw CheckFailure("the log names a frame that does not exist");
      visit(frame);
    }
    machine_.compute(entries);
    machine_.command({TrackerOp::kFlush});
  }

  // Runs the hardware's search where there is one that can apply the tie rule. Otherwise the OS
  // reads the scores.
  Choice choose(const FrameSet& candidates, Ranking& ranking, std::string_view why);

 private:
  bool hardware_decides(TieRule rule) const;
  void write_mask(const FrameSet& candidates);
  Choice rank_in_software(const FrameSet& candidates, Ranking& ranking, std::string_view why);

  Machine& machine_;
  TrackerSpec spec_;
  const TrackerInfo& info_;
  PhysicalAddress stamps_;
  FrameSet mask_;  // a copy of the hardware's, so that only words that change are written
};

// A policy that leaves everything to its tracker. If that keeps a log, the OS turns it into a list.
class TrackedPolicy : public Policy {
 public:
  TrackedPolicy(const PolicyContext& context, std::string_view why)
      : Policy(context),
        tracker_(context.tracker),
        ranking_(context, reach_of(context.keys)),
        why_(why) {
    if (tracker_.spec().log_entries > 0) by_use_.emplace(context.frames);
  }

  void on_load(Frame frame) override { on_logged(frame); }
  void on_logged(Frame frame) override {
    if (by_use_) by_use_->make_newest(frame);
  }
  void on_release(Frame frame) override {
    if (by_use_) by_use_->erase(frame);
  }
  Choice choose(const FrameSet& candidates) override;
  std::string describe(Frame frame) const override;

 private:
  TrackerDriver& tracker_;
  Ranking ranking_;
  std::string_view why_;
  std::optional<FrameQueue> by_use_;
};

}  // namespace pagewave
