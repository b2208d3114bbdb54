// What a waveform shows of the model's blocks.
#pragma once

#include "hw/mmu/mmu.h"
#include "tb/engine/samples.h"

namespace pagewave {

// Of an Mmu or an MmuModule.
template <class Blocks>
BlockInternals internals_of(const Blocks& mmu) {
  const Tracker& tracker = mmu.tracker().tracker();
  const TrackerConfig& config = tracker.config();
  BlockInternals inside;
  inside.tlb_state = mmu.first_level().state();
  inside.walker_state = mmu.walker().state();
  inside.walker_level = static_cast<std::uint8_t>(mmu.walker().walk().level());
  inside.walker_pte = mmu.walker().walk().entry();
  inside.timer_elapsed = mmu.timer().elapsed();
  inside.tracker_state = mmu.tracker().state();
  inside.lru_counter = tracker.counter();
  inside.values = values_of(tracker);
  if (inside.tracker_state == TrackerState::kSearch && is_scored(config.spec.kind) &&
      config.spec.search == SearchKind::kSerial) {
    inside.search_frame = Frame{config.frames - mmu.tracker().search_edges_left()};
    inside.search_best = Frame{tracker.best_below(inside.search_frame).data};
  }
  return inside;
}

inline MmuSample sample_of(const Mmu& mmu) {
  BlockOutputs outputs{mmu.first_level().outputs(), mmu.walker().outputs(), mmu.timer().outputs(),
                       mmu.tracker().outputs(), mmu.outputs()};
  if (const auto& l2_tlb = mmu.l2_tlb()) outputs.l2_tlb = l2_tlb->outputs();
  if (const auto& walk_cache = mmu.walk_cache()) outputs.walk_cache = walk_cache->outputs();
  return {outputs, internals_of(mmu)};
}

inline Insides insides_of(const Mmu& mmu) {
  return {shown_entries(mmu.first_level().data().array()), {}, {}};
}

}  // namespace pagewave
