#include "tb/bench/reference_driver.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "sw/kernel/refill.h"
#include "tb/bench/given_rules.h"
#include "tb/bench/wide_address.h"

namespace pagewave {
namespace {

// An access may fault and restart at once twice: first for the OS to zero the page or take it back
// from the pool, and then for it to set R and M. A third fault means that the hardware is wrong.
constexpr int kMostRestarts = 2;

}  // namespace

void ReferenceDriver::begin_at(VirtualTime time) {
  time_ = time;
  if (config_.tick == 0) return;
  timer_ticks_ = time / config_.tick;
  if (const auto since_tick = static_cast<std::uint32_t>(time % config_.tick); since_tick > 0)
    cpu_.pass_gap(since_tick);
}

bool ReferenceDriver::execute(Thread& thread, const Reference& reference) {
  status_.reference = references_;
  status_.in_flight = reference;
  status_.in_flight.process = thread.id;
  if (thread.stalled) {
    Retirement retirement = *thread.stalled;
    thread.stalled.reset();
    return translate_and_retire(thread, retirement, cpu_.attempt(reference));
  }

  if (reference.gap > 0) pass_gap(reference.gap);
  deliver_due_ticks();
  if (reference.is_tick) {
    if (reference.is(Mark::kTick)) deliver_tick(time_);
    return true;
  }

  Retirement retirement;
  retirement.reference = reference;
  retirement.reference.process = thread.id;
  retirement.issued = cpu_.now();
  if (rules_ != nullptr && settle_by_rules(*rules_, thread, retirement)) return true;
  const TranslateResponse response = cpu_.attempt(reference);
  retirement.tlb_hit = response.hit;
  retirement.l2_tlb_hit = !response.hit && engine_.l2_tlb_hit();
  return translate_and_retire(thread, retirement, response);
}

// Applies an exercise's own rules: an address may be physical, an access forbidden, or a page
// present without a fault. Returns false if the reference is still to be made in the ordinary way.
bool ReferenceDriver::settle_by_rules(GivenRules& rules, Thread& thread, Retirement& retirement) {
  const Reference& reference = retirement.reference;
  const Geometry& geometry = config_.os.geometry;
  if (!config_.physical || geometry.is_own()) require_fit(thread, reference.address);
  if (config_.physical) {
    const PhysicalAddress address{raw(reference.address)};
    engine_.pass_mmu_by(address, reference.access);
    retire(thread, retirement, address);
    return true;
  }

  // A refused access takes no virtual time, so it brings no tick nearer. Only the reads of its walk
  // can change a cache, though a second-level TLB counts it as a use.
  retirement.refusal = rules.refusal_of(reference);
  if (retirement.refusal != Refusal::kNone) {
    retirement.tlb_hit =
        cpu_.attempt_in_vain(reference, retirement.refusal, geometry, config_.tlb_latency);
    retirement.l2_tlb_hit = !retirement.tlb_hit && engine_.l2_tlb_hit();
    ++thread.counts.refused;
    count(thread, retirement);
    rules.complete(retirement);
    for (Observer* observer : observers_) observer->on_refuse(retirement);
    return true;
  }

  // With too few frames a new page still takes no fault. Its victim is written back if it is
  // modified, and faults when it comes back.
  const Page page = geometry.page_of(reference.address);
  if (rules.is_to_be_placed(thread.id, page)) {
    cpu_.for_free([&] {
      if (const std::optional<Frame> frame = kernel_.make_present(page, time_)) {
        for (Observer* observer : observers_) observer->on_place(*frame, thread.id, page);
      }
    });
  }
  return false;
}

void ReferenceDriver::require_fit(const Thread& thread, VirtualAddress address) const {
  if (config_.os.geometry.is_canonical(address)) return;
  refuse_wide_address(thread, thread.shares_trace ? position() : thread.counts.references, address,
                      config_.os.geometry);
}

bool ReferenceDriver::translate_and_retire(Thread& thread, Retirement& retirement,
                                           TranslateResponse response) {
  const Reference& reference = retirement.reference;
  for (int restarts = 0; response.fault; ++restarts) {
    require_fit(thread, reference.address);
    cpu_.trap();
    if (!cpu_.has_walker() && refill(reference, response)) break;
    if (restarts == kMostRestarts || !config_.has_paging()) {
      throw CheckFailure(
          fmt::format("reference {} to {:#x} still faults after the OS has mapped it", references_,
                      raw(reference.address)));
    }
    const std::uint64_t& compulsory = kernel_.processes()[raw(thread.id)].counts.compulsory_faults;
    const std::uint64_t compulsory_before = compulsory;
    const FaultOutcome outcome = kernel_.handle_fault(reference.address, reference.access, time_);
    const bool is_page_fault =
        outcome == FaultOutcome::kPageFault || outcome == FaultOutcome::kZeroed;
    if (is_page_fault) ++status_.faults;
    retirement.page_fault |= is_page_fault;
    retirement.is_compulsory |= compulsory != compulsory_before;
    retirement.soft_fault |=
        outcome == FaultOutcome::kRestart || outcome == FaultOutcome::kSoftWait;
    if (outcome != FaultOutcome::kRestart && outcome != FaultOutcome::kZeroed) {
      thread.stalled = retirement;
      return false;
    }
    response = cpu_.attempt(reference);
  }
  retire(thread, retirement, response.paddr);
  return true;
}

// Has the OS handle a TLB miss. Returns false if the miss is also a fault, which the same trap
// then handles.
bool ReferenceDriver::refill(const Reference& reference, TranslateResponse& response) {
  if (!refill_tlb(cpu_, config_.os.geometry, cpu_.context(), reference.address, reference.access))
    return false;
  response = cpu_.attempt(reference);
  if (!response.fault) return true;
  throw CheckFailure(
      fmt::format("reference {} to {:#x} still traps after the OS has written the TLB", references_,
                  raw(reference.address)));
}

void ReferenceDriver::count(Thread& thread, Retirement& retirement) {
  ++thread.counts.references;
  ++(retirement.tlb_hit ? thread.counts.tlb_hits : thread.counts.tlb_misses);
  if (!retirement.tlb_hit && retirement.reference.access == Access::kFetch)
    ++thread.counts.fetch_misses;
  if (retirement.l2_tlb_hit) ++thread.counts.l2_tlb_hits;
  retirement.index = references_++;
  retirement.position = retirement.index + dropped_;
  retirement.page = config_.os.geometry.page_of(retirement.reference.address);
  retirement.retired = cpu_.now();
}

void ReferenceDriver::retire(Thread& thread, Retirement& retirement, PhysicalAddress address) {
  cpu_.retire();
  count(thread, retirement);
  if (caches_ != nullptr) retirement.caches = caches_->last_reference();
  ++time_;

  retirement.frame = config_.os.geometry.frame_of(address);
  if (!config_.has_paging()) {
    if (config_.physical_bits != 0 && raw(address) > low_bits(config_.physical_bits))
      refuse_wide_physical_address(thread, retirement.position, address, config_.physical_bits);
  } else if (raw(retirement.frame) >= config_.os.frames) {
    throw CheckFailure(fmt::format("reference {} was translated to frame {}, which does not exist",
                                   retirement.index, raw(retirement.frame)));
  }
  retirement.frame_number = config_.os.start.number_of(retirement.frame);
  retirement.address =
      config_.os.geometry.address_in(Frame{retirement.frame_number}, VirtualAddress{raw(address)});
  if (retirement.page_fault && !config_.os.r_on_load) {
    cpu_.trap();
    kernel_.forget_reference(retirement.frame);
  }
  take_log_interrupt();
  if (rules_ != nullptr) rules_->complete(retirement);
  if (trims_) {
    cpu_.trap();
    kernel_.trim();
  }
  for (Observer* observer : observers_) observer->on_retire(retirement);
}

void ReferenceDriver::await_disk() {
  cpu_.await_disk();
  take_disk_interrupts();
}

void ReferenceDriver::take_disk_interrupts() {
  while (engine_.disk_interrupt()) {
    cpu_.trap();
    kernel_.handle_disk_interrupt();
  }
}

void ReferenceDriver::take_log_interrupt() {
  if (!cpu_.log_is_full()) return;
  ++log_interrupts_;
  cpu_.trap();
  kernel_.handle_full_log();
}

// A gap may hold millions of ticks, but after the first few they no longer change the tracker.
// The rest are not simulated, and only their cycles are charged.
void ReferenceDriver::pass_gap(std::uint32_t gap) {
  time_ += gap;
  const std::uint64_t whole_periods = config_.tick == 0 ? 0 : gap / config_.tick;
  if (whole_periods <= ticks_to_settle_) return cpu_.pass_gap(gap);

  const std::uint64_t idle_ticks = whole_periods - ticks_to_settle_;
  const auto unheard = static_cast<std::uint32_t>(idle_ticks * config_.tick);
  cpu_.pass_gap(gap - unheard);
  cpu_.wait(Activity::kGap, unheard);
  deliver_due_ticks();
  cpu_.wait(Activity::kTrackerStall, idle_ticks * (1 + tick_stall_));
  timer_ticks_ += idle_ticks;
  ticks_ += idle_ticks;
  for (Observer* observer : observers_) observer->on_idle_ticks(idle_ticks);
}

void ReferenceDriver::deliver_due_ticks() {
  while (engine_.tick_due()) deliver_tick(++timer_ticks_ * config_.tick);
}

void ReferenceDriver::deliver_tick(VirtualTime time) {
  if (tick_use_ != Ticks::kUnused) {
    ++ticks_;
    cpu_.take_tick();
  }
  if (tick_use_ == Ticks::kOs) {
    cpu_.trap();
    kernel_.handle_tick(time);
  }
  for (Observer* observer : observers_) observer->on_tick();
}

}  // namespace pagewave
