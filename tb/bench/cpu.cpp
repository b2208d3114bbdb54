#include "tb/bench/cpu.h"

#include <fmt/format.h>

#include <tuple>
#include <utility>

#include "hw/arch/errors.h"
#include "sw/kernel/refill.h"

namespace pagewave {

TranslateResponse Cpu::attempt(const Reference& reference) {
  count_operation();
  set_activity(Activity::kLookup);
  for (Observer* observer : observers_) observer->on_lookup(status_.in_flight, context_);
  const std::uint64_t hits_before = observers_.empty() ? 0 : engine_.traffic().walk_cache_hits;
  const TranslateResponse response = engine_.translate(reference.address, reference.access);
  // The cycles that were not the lookup were the walk, and are still to be charged.
  const Cycles lookup = has_walker_ ? engine_.lookup_cycles() : engine_.now() - charged_until_;
  cycles_[raw(Activity::kLookup)] += lookup;
  charged_until_ += lookup;
  status_.activity = Activity::kWalk;
  if (!observers_.empty()) {
    const bool refilled = !response.hit && !response.fault;
    const Attempt attempt{status_.in_flight,
                          context_,
                          response,
                          has_walker_ ? engine_.now() > charged_until_ : response.fault,
                          refilled ? engine_.tlb_victim(reference.access) : TlbEntry{},
                          engine_.traffic().walk_cache_hits - hits_before};
    for (Observer* observer : observers_) observer->on_attempt(attempt);
  }
  return response;
}

bool Cpu::attempt_in_vain(const Reference& reference, Refusal refusal, const Geometry& geometry,
                          Cycles tlb_latency) {
  // Our TLB, like a real one, would count the entry as used, and an exercise's does not.
  if (engine_.tlb_holds(geometry.page_of(reference.address), context_.asid, reference.access)) {
    wait(Activity::kLookup, tlb_latency);
    trap();
    return true;
  }
  // No PTE forbids reading alone. But the supervisor may read no page of the user's.
  context_.supervisor = refusal == Refusal::kForbidden && reference.access == Access::kLoad;
  engine_.set_context(context_);
  const TranslateResponse response = attempt(reference);
  trap();
  if (!response.fault || (!has_walker_ && refill_tlb(*this, geometry, context_, reference.address,
                                                     reference.access))) {
    throw CheckFailure(fmt::format("the {} at {:#x} is {}, and yet does not fault",
                                   name_of(reference.access), raw(reference.address),
                                   name_of(refusal)));
  }
  context_.supervisor = false;
  engine_.set_context(context_);
  return response.hit;
}

void Cpu::retire() {
  set_activity(Activity::kData);
  engine_.retire();
  set_activity(Activity::kTrackerStall);
  engine_.await_tracker();
}

void Cpu::pass_gap(std::uint32_t gap) {
  set_activity(Activity::kGap);
  engine_.pass_gap(gap);
}

void Cpu::take_tick() {
  count_operation();
  set_activity(Activity::kTrackerStall);
  engine_.take_tick();
}

void Cpu::wait(Activity activity, Cycles cycles) {
  set_activity(activity);
  engine_.idle(cycles);
}

void Cpu::trap() {
  wait(Activity::kTrap, trap_latency_);
  // Long waits all end in a trap, and none is long enough to get from here past 2^64.
  if (charged_until_ > bit(62)) {
    throw InputError("the run has passed 2^62 cycles, the limit. Lower the latencies.");
  }
}

void Cpu::await_disk() {
  set_activity(Activity::kDiskWait);
  engine_.await_disk();
}

void Cpu::pay_for_scan() {
  if (scan_latency_ == 0) return;
  if (status_.activity == Activity::kOsVictim || status_.activity == Activity::kOsTick)
    compute(scan_latency_);
}

std::uint64_t Cpu::load(PhysicalAddress address) {
  count_operation();
  pay_for_scan();
  ++os_reads_[raw(status_.activity)];
  status_.os_word = access_memory({true, MemoryOp::kRead, address});
  status_.os_address = address;
  return status_.os_word;
}

void Cpu::store(PhysicalAddress address, std::uint64_t word) {
  ++os_writes_[raw(status_.activity)];
  access_memory({true, MemoryOp::kWrite, address, word});
  status_.os_word = word;
  status_.os_address = address;
}

void Cpu::zero(Frame frame, Cycles cycles) {
  for (Observer* observer : observers_) observer->on_zero(frame);
  engine_.idle(cycles);
}

void Cpu::switch_address_space(PhysicalAddress root, Asid asid) {
  context_.root = root;
  context_.asid = asid;
  engine_.set_context(context_);
  engine_.idle(1);
}

void Cpu::fence(const Fence& fence) {
  engine_.fence(fence);
  for (Observer* observer : observers_) observer->on_fence();
}

void Cpu::write_tlb(const TlbWrite& entry) {
  ++tlb_writes_;
  engine_.write_tlb(entry);
}

TrackerReply Cpu::command(const TrackerCommand& command) {
  count_operation();
  ++commands_.at(raw(command.op));
  if (command.op == TrackerOp::kRead) pay_for_scan();
  if (command.op == TrackerOp::kFlush) writes_before_log_ = engine_.traffic().tracker_writes;
  return engine_.command(command);
}

void Cpu::start_disk(const DiskRequest& request) {
  for (Observer* observer : observers_) observer->on_disk_request(request);
  engine_.start_disk(request);
}

void Cpu::acknowledge_disk() {
  for (Observer* observer : observers_) observer->on_disk_acknowledge();
  engine_.acknowledge_disk();
}

Activity Cpu::set_activity(Activity activity) {
  const Cycles now = engine_.now();
  cycles_[raw(status_.activity)] += now - std::exchange(charged_until_, now);
  return std::exchange(status_.activity, activity);
}

void Cpu::for_free(const std::function<void()>& work) {
  const auto counts = std::tuple(cycles(), os_reads_, os_writes_, commands_);
  const Cycles began = engine_.now();
  is_free_ = true;
  work();
  is_free_ = false;
  std::tie(cycles_, os_reads_, os_writes_, commands_) = counts;
  charged_until_ = engine_.now();
  counted_from_ += engine_.now() - began;
}

void Cpu::count_from_now() {
  counted_from_ = charged_until_ = engine_.now();
  cycles_ = os_reads_ = os_writes_ = {};
  commands_ = {};
  tlb_writes_ = 0;
}

const PerActivity& Cpu::cycles() {
  set_activity(status_.activity);
  return cycles_;
}

}  // namespace pagewave
