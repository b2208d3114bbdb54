#include "sw/vm/frame_supply.h"

namespace pagewave {

bool FrameSupply::can_supply(const Process& process) const {
  return may_use_pool(process) || !replacement_.candidates(process).empty() ||
         (process.frames.size() < process.quota && replacement_.has_candidates());
}

std::optional<Frame> FrameSupply::obtain(Process& process) {
  Frame frame{};
  if (may_use_pool(process)) {
    frame = pool_.take();
    if (frames_[frame].owner != nullptr) frames_.discard(frame);
  } else {
    const Choice choice = replacement_.choose(*donor_for(process));
    if (!evict(choice, process.id)) return std::nullopt;
    frame = choice.victim;
  }
  process.frames.insert(frame);
  return frame;
}

void FrameSupply::take_back(Frame buffered) {
  frames_[buffered].owner->frames.insert(pool_.take_buffered(buffered));
}

void FrameSupply::release(Frame frame) {
  if (Process* owner = frames_[frame].owner) owner->frames.erase(frame);
  frames_.forget(frame);
  pool_.add_empty(frame);
}

void FrameSupply::trim_to_quota(const Process& process) {
  while (process.frames.size() > process.quota && !replacement_.candidates(process).empty()) {
    if (!evict_to_pool(replacement_.choose(process))) return;
  }
}

void FrameSupply::evict_surplus(const Process& process) {
  while (const std::optional<Choice> choice = replacement_.surplus(process)) {
    if (!evict_to_pool(*choice)) return;
  }
}

void FrameSupply::refill_pool() {
  if (pool_.size() >= config_.pool_low) return;
  while (pool_.size() < config_.pool_high) {
    const Process* donor = largest_holder();
    if (donor == nullptr || !evict_to_pool(replacement_.choose(*donor))) return;
  }
}

void FrameSupply::swap_out(const Process& process) {
  for (const Frame frame : process.frames)
    evict_to_pool({frame, false, "its process was suspended"});
}

void FrameSupply::release_all(const Process& process) {
  for (const Frame frame : process.frames) {
    replacement_.remove(frame);
    frames_.drop_lines(frame);
    release(frame);
  }
  for (const Frame frame : pool_.buffered()) {
    if (frames_[frame].owner == &process) release(pool_.take_buffered(frame));
  }
}

// With buffering, a process at its quota takes from the pool first and gives to it afterwards, so
// that its read does not wait for a write.
bool FrameSupply::may_use_pool(const Process& process) const {
  return pool_.size() > 0 && process.frames.size() < process.quota + (buffers() ? 1 : 0);
}

// The process whose policy is to choose the victim.
const Process* FrameSupply::donor_for(const Process& process) const {
  const Process* self = replacement_.candidates(process).empty() ? nullptr : &process;
  if (config_.scope == Scope::kGlobal || process.frames.size() >= process.quota) return self;
  // The process is below its quota, but memory is full. It takes a frame from the largest holder
  // only if that makes their shares more even, or if it has no page of its own to give up.
  const Process* largest = largest_holder();
  return self == nullptr || largest->frames.size() > process.frames.size() + 1 ? largest : self;
}

const Process* FrameSupply::largest_holder() const {
  const Process* largest = nullptr;
  for (const Process& process : processes_) {
    if (replacement_.candidates(process).empty()) continue;
    if (largest == nullptr || process.frames.size() > largest->frames.size()) largest = &process;
  }
  return largest;
}

bool FrameSupply::evict(const Choice& choice, std::optional<ProcessId> wanted_by) {
  const Frame victim = choice.victim;
  const Departure departure = frames_.evict(victim, buffers() && !wanted_by);
  if (departure == Departure::kStaysForLackOfSwap) return false;
  replacement_.remove(victim);

  Process& owner = *frames_[victim].owner;
  owner.frames.erase(victim);
  ++owner.counts.evictions;
  if (choice.tie) ++owner.counts.tied_evictions;
  listener_.on_eviction({owner.id,
                         frames_.page_in(victim),
                         {victim, choice.tie, choice.why},
                         departure == Departure::kWrittenBack,
                         wanted_by});
  if (choice.others != nullptr) {
    for (const Frame other : *choice.others) evict_to_pool({other, false, "in the same batch"});
  }
  return true;
}

bool FrameSupply::evict_to_pool(const Choice& choice) {
  if (!evict(choice, std::nullopt)) return false;
  if (buffers()) {
    pool_.add_buffered(choice.victim);
  } else {
    release(choice.victim);
  }
  return true;
}

}  // namespace pagewave
