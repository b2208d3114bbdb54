#include "tb/bench/trace_oracle.h"

#include <utility>

#include "tb/io/terminal.h"

namespace pagewave {

TraceOracle::TraceOracle(std::size_t frames, const Start& start)
    : uses_(frames), first_use_(start.first_time() + start.pages.size()) {
  for (const StartPage& page : start.in_load_order()) {
    if (page.shares_frame) continue;
    const Frame frame = start.frame_of(page.frame);
    // The sum is never below 0, though a time of use may be.
    uses_[frame] = {kNever, page.used.value_or(0) + start.pages.size(), true};
    changed_.push_back(frame);
    start_frames_[{start.process_of(page.pid), page.page}] = frame;
  }
}

void TraceOracle::learn_future(Trace& trace, const Geometry& geometry,
                               const std::function<bool(const Reference&)>& is_refused) {
  geometry_ = geometry;
  tree_.resize(2 * bit(ceil_log2(uses_.size())));
  PageMap<std::uint64_t> latest;
  std::uint64_t references = 0;
  for (Batch batch; trace.read(batch);) {
    throw_if_interrupted();
    for (const Reference& reference : batch) {
      if (reference.is_tick) continue;
      const std::uint64_t index = references++;
      distances_.push_back(0);
      if (is_refused && is_refused(reference)) continue;
      const Page page = geometry.page_of(reference.address);
      const auto [last, is_first] = latest.at(reference.process, page);
      const std::uint64_t earlier = std::exchange(last, index);
      if (!is_first) {
        note_next_use(earlier, index);
      } else if (const auto held = start_frames_.find({reference.process, page});
                 held != start_frames_.end()) {
        uses_[held->second].next = index;
      }
    }
  }
}

void TraceOracle::note_next_use(std::uint64_t reference, std::uint64_t next) {
  if (next - reference > low_bits(32)) {
    distant_uses_[reference] = next;
  } else {
    distances_[reference] = static_cast<std::uint32_t>(next - reference);
  }
}

std::uint64_t TraceOracle::next_use_of(std::uint64_t reference) const {
  if (const std::uint32_t distance = distances_[reference]) return reference + distance;
  const auto found = distant_uses_.find(reference);
  return found != distant_uses_.end() ? found->second : kNever;
}

void TraceOracle::on_retire(const Retirement& retirement) {
  if (!tree_.empty())
    last_frames_[{retirement.reference.process, retirement.page}] = retirement.frame;
  note_use(retirement.frame, retirement.index, retirement.position);
}

// A page is in the TLB only because of an earlier reference, which on_retire saw.
void TraceOracle::on_plain_hits(const Reference* first, std::size_t count, std::uint64_t index,
                                std::uint64_t position) {
  for (std::size_t hit = 0; hit < count; ++hit)
    note_use(last_frames_[{first->process, geometry_.page_of(first[hit].address)}], index + hit,
             position + hit);
}

void TraceOracle::note_use(Frame frame, std::uint64_t index, std::uint64_t position) {
  Uses& uses = uses_[frame];
  uses.last = first_use_ + index;
  if (tree_.empty()) return;
  uses.next = next_use_of(position);
  if (!uses.changed) changed_.push_back(frame);
  uses.changed = true;
}

TraceOracle::Winner TraceOracle::play(const Winner& lower, const Winner& higher) {
  if (lower.next == higher.next) return {lower.next, lower.frame, true};
  return lower.next > higher.next ? lower : higher;
}

Choice TraceOracle::furthest(const FrameSet& candidates) {
  const auto leaf = [this](Frame frame) {
    return Winner{uses_[frame].next, static_cast<std::uint32_t>(raw(frame)), false};
  };
  Winner winner;
  if (candidates.full()) {
    for (const Frame frame : changed_) {
      uses_[frame].changed = false;
      std::size_t node = tree_.size() / 2 + raw(frame);
      tree_[node] = leaf(frame);
      for (node /= 2; node > 0; node /= 2) tree_[node] = play(tree_[2 * node], tree_[2 * node + 1]);
    }
    changed_.clear();
    winner = tree_[1];
  } else {
    for (const Frame frame : candidates) winner = play(winner, leaf(frame));
  }
  return {Frame{winner.frame}, winner.tie, {}};
}

}  // namespace pagewave
