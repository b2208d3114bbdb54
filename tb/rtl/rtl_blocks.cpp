#include "tb/rtl/rtl_blocks.h"

namespace pagewave {

// A unit's socket has the ports of both the TLB and the walker.
RtlBlocks::RtlBlocks(const RtlInstance& rtl, std::string scope, const MmuConfig& config,
                     bool has_unit)
    : rtl_(rtl),
      scope_(std::move(scope)),
      walker_scope_(scope_ + (has_unit ? ".u_tlb" : ".u_walker")),
      tlb_(rtl, scope_ + ".u_tlb", has_unit ? "" : "tlb", "_o"),
      walker_(rtl, walker_scope_,
              has_unit              ? ""
              : config.has_walker() ? "walker"
                                    : "pagewave_refill",
              "_o"),
      timer_(rtl, scope_ + ".u_timer", "timer", "_o"),
      tracker_(rtl, scope_ + ".u_tracker", "tracker", "_o"),
      values_(rtl, scope_ + ".u_tracker", config) {
  if (config.l2_tlb) l2_tlb_.emplace(rtl, scope_ + ".u_l2_tlb", "l2_tlb", "_o");
  if (config.walk_cache > 0) walk_cache_.emplace(rtl, scope_ + ".u_walk_cache", "walk_cache", "_o");
}

Observed RtlBlocks::observe() const {
  return {{tlb_.read(),
           walker_.read(),
           timer_.read(),
           tracker_.read(),
           {},
           l2_tlb_ ? l2_tlb_->read() : L2Tlb::Outputs{},
           walk_cache_ ? walk_cache_->read() : WalkCache::Outputs{}},
          values_.exist() ? std::optional(values_.read()) : std::nullopt};
}

BlockOutputs RtlBlocks::driven() const {
  return {tlb_.read_driven(),
          walker_.read_driven(),
          timer_.read_driven(),
          tracker_.read_driven(),
          {},
          l2_tlb_ ? l2_tlb_->read_driven() : L2Tlb::Outputs{},
          walk_cache_ ? walk_cache_->read_driven() : WalkCache::Outputs{}};
}

BlockInternals RtlBlocks::internals() const {
  const auto inside = [this](const std::string& instance, const char* name) {
    return rtl_.find(scope_ + "." + instance, name).read();
  };
  const std::string scored = "u_tracker.g_scored.u_scored";
  // Of a split TLB's two sides one is idle, which is 0.
  const std::uint64_t tlb_state = inside("u_tlb", "state_q") |
                                  inside("u_tlb.g_side[0].u_tlb", "state_q") |
                                  inside("u_tlb.g_side[1].u_tlb", "state_q");
  // With an SRAM, the tracker shows a write before its register has it.
  const RtlSignal late_state = rtl_.find(scope_ + ".u_tracker", "state");
  const std::uint64_t tracker_state =
      late_state.exists() ? late_state.read() : inside("u_tracker", "state_q");
  return {static_cast<TlbState>(tlb_state),
          static_cast<WalkerState>(inside("u_walker", "state_q")),
          static_cast<std::uint8_t>(inside("u_walker", "level_q")),
          Pte{inside("u_walker", "pte_q")},
          inside("u_timer", "elapsed_q"),
          static_cast<TrackerState>(tracker_state),
          inside("u_tracker", "now"),
          Frame{inside(scored, "search_frame")},
          Frame{inside(scored, "search_best")},
          values_.read()};
}

}  // namespace pagewave
