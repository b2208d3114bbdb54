#include "sw/vm/replacement.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "hw/arch/memory_map.h"

namespace pagewave {

Replacement::Replacement(const OsConfig& config, Machine& machine, FrameTable& frames,
                         Oracle* oracle, std::size_t processes)
    : machine_(machine),
      frames_(frames),
      tracker_(machine, config.policy.needs(config.frames).tracker, config.frames,
               memory_map(config.geometry, config.frames).stamps) {
  const std::size_t count = config.scope == Scope::kLocal ? processes : 1;
  // Each policy keeps its own array over all the frames.
  constexpr std::size_t kMostPolicyFrames = bit(24);
  if (count * config.frames > kMostPolicyFrames) {
    throw InputError(
        fmt::format("--scope local: processes times --frames may be at most {}. Use fewer.",
                    kMostPolicyFrames));
  }
  for (std::size_t index = 0; index < count; ++index) {
    const PolicyContext context{
        config.policy.keys,
        config.frames,
        config.seed + index,
        machine,
        frames,
        tracker_,
        oracle,
        config.start.first_under_hand(),
        config.start.hand ? std::optional(config.start.first_under_hand()) : std::nullopt,
        config.geometry.page_bytes()};
    domains_.push_back({config.policy.info->make(context), FrameSet(config.frames)});
  }
}

void Replacement::add(Frame frame) {
  Domain& domain = domains_[domain_of(*frames_[frame].owner)];
  drain_log();  // what it holds of this frame is of an earlier page
  tracker_.load(frame, frames_[frame].owner->id, frames_[frame].page);
  domain.policy->on_load(frame);
  if (!domain.candidates.contains(frame)) ++candidates_;
  domain.candidates.insert(frame);
}

void Replacement::add_from_start(Frame frame, const StartPage& page) {
  add(frame);
  Policy& policy = *domains_[domain_of(*frames_[frame].owner)].policy;
  if (page.used) policy.set_last_use(frame, *page.used);
  if (page.history) policy.set_history(frame, *page.history);
}

void Replacement::remove(Frame frame) {
  Domain& domain = domains_[domain_of(*frames_[frame].owner)];
  domain.policy->on_release(frame);
  if (!domain.candidates.contains(frame)) return;
  tracker_.evict(frame, frames_[frame].owner->id, frames_[frame].page);
  --candidates_;
  domain.candidates.erase(frame);
}

Choice Replacement::choose(const Process& process) {
  const ActivityScope scope(machine_, Activity::kOsVictim);
  Domain& domain = domains_[domain_of(process)];
  drain_log();
  const Choice choice = domain.policy->choose(domain.candidates);
  const auto require_candidate = [&](Frame victim) {
    if (raw(victim) >= domain.candidates.capacity() || !domain.candidates.contains(victim))
      throw CheckFailure(
          fmt::format("the policy chose frame {}, which is no candidate", raw(victim)));
  };
  require_candidate(choice.victim);
  if (choice.others != nullptr)
    std::for_each(choice.others->begin(), choice.others->end(), require_candidate);
  return choice;
}

std::optional<Choice> Replacement::surplus(const Process& process) {
  const ActivityScope scope(machine_, Activity::kOsVictim);
  Domain& domain = domains_[domain_of(process)];
  return domain.candidates.empty() ? std::nullopt : domain.policy->surplus(domain.candidates);
}

void Replacement::tick() {
  for (Domain& domain : domains_) domain.policy->on_tick(domain.candidates);
}

void Replacement::drain_log() {
  if (tracker_.spec().log_entries == 0) return;
  const ActivityScope scope(machine_, Activity::kOsVictim);
  tracker_.drain_log([this](Frame frame) {
    if (frames_[frame].owner == nullptr) return;
    Domain& domain = domains_[domain_of(*frames_[frame].owner)];
    if (domain.candidates.contains(frame)) domain.policy->on_logged(frame);
  });
}

void Replacement::forget_reference(Frame frame) {
  frames_.forget_reference(frame);
  tracker_.clear_referenced(frame);
}

}  // namespace pagewave
