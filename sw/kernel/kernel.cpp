#include "sw/kernel/kernel.h"

#include <fmt/core.h>

#include "hw/arch/errors.h"
#include "sw/vm/limits.h"

namespace pagewave {

Kernel::Kernel(const OsConfig& config, Machine& machine, Oracle* oracle, EvictionListener& listener)
    : config_(config),
      machine_(machine),
      listener_(listener),
      tables_(machine, config.geometry, memory_map(config.geometry, config.frames).tables),
      frames_(machine, config),
      tracker_(machine, config.policy.needs(config.frames).tracker, config.frames,
               memory_map(config.geometry, config.frames).stamps),
      policy_(config.policy.info->make(
          {config.policy.keys, config.frames, config.seed, machine, frames_, tracker_, oracle})),
      resident_(config.frames) {}

void Kernel::boot() {
  const ActivityScope scope(machine_, Activity::kOsSchedule);
  process_.root = tables_.new_table();
  process_.asid = Asid{0};
  machine_.switch_address_space(process_.root, *process_.asid);
}

FaultOutcome Kernel::handle_fault(VirtualAddress address, Access access, VirtualTime now) {
  const ActivityScope scope(machine_, Activity::kOsFault);
  process_.own_time = now;
  const Page page = config_.geometry.page_of(address);
  const PhysicalAddress entry_address = tables_.entry_address(process_.root, page);
  const PageEntry entry(machine_.load(entry_address));

  if (entry.place() == PageEntry::Place::kMapped) {
    ++process_.counts.soft_faults;
    frames_.mark_used(entry, access);
    return FaultOutcome::kRestart;
  }

  ++process_.counts.page_faults;
  if (entry.place() == PageEntry::Place::kUntouched)
    require_few_pages(++process_.counts.compulsory_faults);
  const SwapSlot slot = entry.place() == PageEntry::Place::kSwap ? entry.slot() : kNoSwapSlot;
  incoming_ = obtain_frame();
  frames_.start_read(incoming_, {&process_, page, entry_address, slot});
  return FaultOutcome::kBlocked;
}

Frame Kernel::obtain_frame() {
  if (!resident_.full()) return Frame{resident_.size()};
  Choice choice;
  {
    const ActivityScope scope(machine_, Activity::kOsVictim);
    choice = policy_->choose(resident_);
  }
  const Frame victim = choice.victim;
  if (raw(victim) >= config_.frames || !resident_.contains(victim)) {
    throw CheckFailure(
        fmt::format("the policy chose frame {}, which is no candidate", raw(victim)));
  }
  const bool modified = frames_.evict(victim);
  policy_->on_release(victim);
  resident_.erase(victim);
  ++process_.counts.evictions;
  if (choice.tie) ++process_.counts.tied_evictions;
  listener_.on_eviction({process_.id, frames_.page_in(victim), choice, modified, process_.id});
  return victim;
}

void Kernel::handle_disk_interrupt() {
  const ActivityScope scope(machine_, Activity::kOsFault);
  machine_.acknowledge_disk();
  frames_.map(incoming_);
  tracker_.load(incoming_);
  policy_->on_load(incoming_);
  resident_.insert(incoming_);
}

void Kernel::handle_tick(VirtualTime tick_time) {
  const ActivityScope scope(machine_, Activity::kOsTick);
  process_.own_time = tick_time;
  policy_->on_tick(resident_);
}

void Kernel::forget_reference(Frame frame) {
  const ActivityScope scope(machine_, Activity::kOsFault);
  frames_.clear_referenced(frame);
  if (tracker_.spec().kind == TrackerKind::kAging) tracker_.clear_referenced(frame);
}

}  // namespace pagewave
