#include "tb/verify/verify.h"

#include "tb/rtl/core_design.h"
#include "tb/verify/core_stimulus.h"
#include "tb/verify/refill_stimulus.h"
#include "tb/verify/twins.h"

namespace pagewave {
namespace {

Findings check_tlb_clone(const CloneCheck& check) {
  const MmuConfig& config = check.config;
  return Twins<Tlb, TlbStimulus>(Tlb(config.tlb, config.geometry), &BlockOutputs::tlb,
                                 tlb_design(config), check)
      .run(check.options.cycles);
}

Findings check_split_tlb_clone(const CloneCheck& check) {
  const MmuConfig& config = check.config;
  return Twins<SplitTlb, TlbStimulus>(SplitTlb(config.tlb, config.itlb, config.geometry),
                                      &BlockOutputs::tlb, split_tlb_design(config), check)
      .run(check.options.cycles);
}

// The stimulus sizes its work by `tlb`.
Findings check_l2_tlb_clone(const CloneCheck& given) {
  CloneCheck check = given;
  MmuConfig& config = check.config;
  config.tlb = config.l2_tlb.value_or(config.tlb);
  return Twins<L2Tlb, TlbStimulus>(L2Tlb(config.tlb, config.geometry), &BlockOutputs::l2_tlb,
                                   l2_tlb_design(config), check)
      .run(check.options.cycles);
}

Findings check_walk_cache_clone(const CloneCheck& check) {
  return Twins<WalkCache, WalkCacheStimulus>(WalkCache(check.config.walk_cache),
                                             &BlockOutputs::walk_cache,
                                             walk_cache_design(check.config), check)
      .run(check.options.cycles);
}

Findings check_walker_clone(const CloneCheck& check) {
  return Twins<Walker, WalkerStimulus>(Walker(check.config.geometry), &BlockOutputs::walker,
                                       walker_design(check.config), check)
      .run(check.options.cycles);
}

Findings check_refill_clone(const CloneCheck& check) {
  return Twins<SoftwareRefill, RefillStimulus>({}, &BlockOutputs::walker, {"pagewave_refill", {}},
                                               check)
      .run(check.options.cycles);
}

Findings check_timer_clone(const CloneCheck& check) {
  return Twins<Timer, TimerStimulus>(Timer(), &BlockOutputs::timer, {"timer", {}}, check)
      .run(check.options.cycles);
}

// Bursts are longest here, but need only carry a count out of the widest register, or fill a log,
// at three cycles an entry.
Findings check_tracker_clone(const CloneCheck& check) {
  const TrackerSpec& spec = check.config.tracker;
  const Cycles past_the_top = bit(std::min(spec.bits + spec.shift + 2, 63U));
  const Cycles whole_log = std::min(8 * spec.log_entries - 1, 44 * check.options.cycles);
  return Twins<TrackerUnit, TrackerStimulus>(TrackerUnit(check.config.tracker_config()),
                                             &BlockOutputs::tracker, tracker_design(check.config),
                                             check)
      .run(spec.log_entries > 0 ? std::max(whole_log, check.options.cycles)
                                : std::min(past_the_top, 11 * check.options.cycles));
}

Findings check_core_clone(const CloneCheck& check) {
  const CoreMmuConfig config{check.config};
  return Twins<CoreMmu, CoreStimulus>(CoreMmu(config), &BlockOutputs::pagewave_mmu,
                                      core_design(config), check)
      .run(check.options.cycles);
}

Findings check_block_clone(const std::string& block, const CloneCheck& check) {
  static const std::map<std::string, Findings (*)(const CloneCheck&)> checks = {
      {"tlb", check_tlb_clone},
      {"split_tlb", check_split_tlb_clone},
      {"l2_tlb", check_l2_tlb_clone},
      {"walker", check_walker_clone},
      {"walk_cache", check_walk_cache_clone},
      {"pagewave_refill", check_refill_clone},
      {"timer", check_timer_clone},
      {"tracker", check_tracker_clone},
      {"pagewave_mmu", check_core_clone}};
  return checks.at(block)(check);
}

}  // namespace

Findings check_clone(const VerifyCase& verify_case, const RtlSources& sources,
                     const VerifyOptions& options, Coverage& coverage) {
  return check_block_clone(verify_case.block,
                           {machine_of(verify_case), sources, options, coverage, /*draws=*/false});
}

Coverage verify(const VerifyCase& verify_case, const RtlSources& sources,
                const VerifyOptions& options) {
  Coverage coverage;
  check_block_clone(verify_case.block,
                    {machine_of(verify_case), sources, options, coverage, /*draws=*/true});
  return coverage;
}

}  // namespace pagewave
