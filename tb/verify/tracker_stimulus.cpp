#include "tb/verify/stimulus.h"

namespace pagewave {

TrackerStimulus::TrackerStimulus(const MmuConfig& config, Random& random, Coverage& coverage)
    : StimulusBase(config, random, coverage),
      stamp_base_(below(bit(50)) * kStampBytes),
      mask_(FrameSet::all(config.frames)) {}

Frame TrackerStimulus::any_frame() {
  return last_frame_ = any_frame_after(last_frame_, config().frames, random());
}

Touch TrackerStimulus::any_touch() {
  const TlbSlot slot{static_cast<std::uint32_t>(below(config().first_level_entries()))};
  return {false, any_frame(), slot, /*store=*/percent(30)};
}

CommandRequest TrackerStimulus::any_command() {
  TrackerOp op = percent(35) ? TrackerOp::kSearch
                             : static_cast<TrackerOp>(below(config().tracker.can_pause ? 8 : 7));
  // A search of many frames takes many cycles, and must leave some for the rest.
  if (op == TrackerOp::kSearch && below(config().frames) >= 32) op = TrackerOp::kRead;
  if (op != TrackerOp::kSetMask) return {{op, any_frame(), any_word()}, true};
  const std::size_t word = below(mask_.word_count());
  const std::uint64_t sparse = any_word() & any_word();
  // A search must always have a candidate.
  const std::uint64_t in_word = std::min<std::uint64_t>(64, config().frames - word * 64);
  const std::uint64_t members = (percent(40) ? ~std::uint64_t{0} : sparse) | bit(below(in_word));
  mask_.set_word(word, members);
  return {{op, Frame{word * FrameSet::kWordBits}, members}, true};
}

TrackerUnit::Inputs TrackerStimulus::next(const TrackerUnit& model) {
  const bool ready = model.outputs().cmd_ready;
  TrackerUnit::Inputs in;
  const bool bursts = takes_burst_cycle();
  in.touch = any_touch();
  if (loaded_ == 0 && !offered_.valid && tracker_info(config().tracker.kind).writes_to_memory() &&
      percent(50)) {
    offered_ = {{TrackerOp::kFlush}, true};  // the loads would hide what the reset has left behind
  } else if (!all_loaded() && (!offered_.valid || offered_.op == TrackerOp::kLoad)) {
    offered_ = {{TrackerOp::kLoad, Frame{loaded_}, 0}, true};
    if (ready) ++loaded_;
  } else if (!offered_.valid && bursts) {
    in.touch = repeated_.value_or(in.touch);
    in.touch.valid = ready;
    repeated_ = in.touch;
  } else if (!offered_.valid && repeated_) {
    offered_ = {{TrackerOp::kRead, repeated_->frame, 0}, true};
    repeated_.reset();
  } else if (!offered_.valid && percent(ready ? 25 : 5)) {
    offered_ = any_command();
  } else if (!offered_.valid && ready) {
    in.tick_take = percent(12);
    in.touch.valid = !in.tick_take && percent(85);
    if (percent(3)) in.touch.frame = Frame{raw(in.touch.frame) | bit(below(44))};
    if (percent(1)) in.touch.frame = Frame{config().frames};
  }
  in.cmd = offered_;
  if (ready) offered_ = {};
  in.stamp_base = stamp_base_;
  in.stamp_req_ready = bursts || percent(70);
  in.stamp_rsp.valid = model.state() == TrackerState::kAwaitWrite && (bursts || percent(60));
  if (!bursts) note_cases(model, in);
  return in;
}

void TrackerStimulus::note_cases(const TrackerUnit& model, const TrackerUnit::Inputs& in) {
  const TrackerUnit::Outputs& out = model.outputs();
  const TrackerSpec& spec = config().tracker;
  const auto takes = [&](TrackerOp op) { return in.cmd.valid && out.cmd_ready && in.cmd.op == op; };
  const bool touches = in.touch.valid && raw(in.touch.frame) < config().frames;
  const TrackerInfo& info = tracker_info(spec.kind);
  const bool scored = info.history == History::kScores;

  note("reference", touches);
  note("store", touches && in.touch.store);
  note("reference beyond the frames", in.touch.valid && !touches);
  note("tick", in.tick_take);
  note("load", takes(TrackerOp::kLoad) && all_loaded());
  note("read", takes(TrackerOp::kRead));
  note("search of all frames", takes(TrackerOp::kSearch) && mask_.full());
  note("search under a mask", takes(TrackerOp::kSearch) && !mask_.full());
  if (scored && searches_on_chip(spec)) {
    note("search that ends in a tie", out.reply.tie);
    note("command held while busy", in.cmd.valid && !out.cmd_ready);
  }
  if (info.has_reference_flop) {
    note("reference flop cleared", takes(TrackerOp::kClearReferenced) &&
                                       model.tracker().value(in.cmd.frame) >> spec.bits != 0);
  }
  if (scored && !info.has_counter && spec.bits < 8) {
    note("reference to a frame whose value is at its maximum",
         touches && model.tracker().value(in.touch.frame) == low_bits(spec.bits));
  }
  if (info.has_counter && spec.bits < 8) {
    note("counter wraps", touches && model.tracker().counter() == low_bits(spec.bits));
  }
  if (spec.tick_stall > 0)
    note("command held after a tick",
         in.cmd.valid && !out.cmd_ready && model.state() == TrackerState::kIdle);
  if (info.history == History::kLog && spec.log_entries < 16)
    note("reference while the log is full",
         touches && model.tracker().counter() == spec.log_entries);
  if (info.writes_to_memory()) {
    note("memory not ready", out.stamp_req.valid && !in.stamp_req_ready);
    note("flush", takes(TrackerOp::kFlush));
  }
}

}  // namespace pagewave
