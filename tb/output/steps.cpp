#include "tb/output/steps.h"

#include <fmt/format.h>

#include <utility>

namespace pagewave {

void StepRecorder::on_retire(const Retirement& retirement) {
  if (was_cut_short_) return;
  const bool is_write = retirement.reference.access == Access::kStore;
  add({std::to_string(retirement.index),
       state_.page_name(retirement.reference.process, retirement.page) + (is_write ? "w" : ""),
       std::string(outcome_name(retirement)),
       {},
       {},
       {},
       retirement.frame});
}

void StepRecorder::on_eviction(const Eviction& eviction) {
  if (was_cut_short_) return;
  victim_ +=
      fmt::format("{}{}: {}{}{}", victim_.empty() ? "" : "; ",
                  state_.page_name(eviction.process, eviction.page), eviction.choice.why,
                  eviction.choice.tie ? " (a tie)" : "", eviction.modified ? ", written back" : "");
}

void StepRecorder::add(Step step) {
  was_cut_short_ = steps_.size() == most_steps_;
  if (was_cut_short_) return;
  for (const Frame frame : FrameSet::all(state_.frames()))
    step.frames.push_back(state_.frame(frame));
  step.tlb = state_.tlb();
  step.tlb.resize(std::min(step.tlb.size(), kMostFrames));
  step.victim = std::exchange(victim_, {});
  steps_.push_back(std::move(step));
}

std::size_t StepRecorder::frames_used() const {
  std::size_t used = 0;
  for (const Step& step : steps_) {
    for (std::size_t frame = used; frame < step.frames.size(); ++frame) {
      if (!step.frames[frame].page.empty()) used = frame + 1;
    }
  }
  return used;
}

Figure steps_figure(const StepRecorder& recorder, std::size_t frames) {
  if (recorder.steps().empty()) return {"", {}, std::string(kNoSteps)};
  std::size_t page_width = 1;
  for (const Step& step : recorder.steps()) {
    for (const auto& frame : step.frames) page_width = std::max(page_width, frame.page.size());
  }
  Table table{{"#", "ref", "result"}, {}};
  const MachineState& state = recorder.state();
  const bool counts_from_0 = state.config().os.start.scattered.empty();
  for (const Frame frame : FrameSet::all(frames))
    table.header.push_back("frame " +
                           (counts_from_0 ? std::to_string(raw(frame)) : state.frame_name(frame)));
  table.header.emplace_back("victim");
  for (const Step& step : recorder.steps()) {
    auto& row = table.rows.emplace_back(Table::Row{step.index, step.reference, step.outcome});
    for (std::size_t index = 0; index < frames; ++index) {
      const MachineState::FrameText& frame = step.frames[index];
      row.push_back(fmt::format("{:<{}} {} {}", frame.page.empty() ? "." : frame.page, page_width,
                                frame.bits, frame.state));
    }
    row.push_back(step.victim);
  }
  std::string legend =
      "Each frame shows its page, R and M, and the policy's state after the step; < is the hand.";
  if (const std::size_t all = state.frames(); frames < all)
    legend += fmt::format(" Of the {} frames, {} stayed empty.", all, all - frames);
  if (recorder.was_cut_short()) legend += " " + only_the_first(recorder.steps().size());
  return {"", std::move(table), legend, false};
}

std::string steps_table(const StepRecorder& recorder) {
  return render({steps_figure(recorder, recorder.state().frames())}, Markup::kText);
}

std::string_view outcome_name(const Retirement& retirement) {
  if (retirement.page_fault) return "FAULT";
  return retirement.soft_fault ? "soft" : "hit";
}

std::string only_the_first(std::size_t steps) {
  return fmt::format("Only the first {} steps are shown; --events writes them all.", steps);
}

}  // namespace pagewave
