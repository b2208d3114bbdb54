#include "tb/bench/reference_driver.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "sw/kernel/refill.h"

namespace pagewave {
namespace {

// One to zero the page or take it back from the pool, and one for R and M. More means that the
// hardware is wrong.
constexpr int kMostRestarts = 2;

[[noreturn]] void refuse_wide_address(std::string_view trace, std::uint64_t index,
                                      VirtualAddress address, const Geometry& geometry) {
  if (geometry.is_own()) {
    throw InputError(fmt::format(
        "{0}: address {1:#x} ({1} in decimal, reference {2}) does not fit in {3} bits. Check "
        "--address-bits, --format and --radix.",
        trace, raw(address), index + 1, geometry.address_bits()));
  }
  std::string mend = "No mode is that wide with this --page-size; check --format and --radix";
  for (const Mode mode : {Mode::kSv57, Mode::kSv48, Mode::kSv39, Mode::kSv32}) {
    if (Geometry(mode, geometry.offset_bits()).is_canonical(address)) {
      mend = fmt::format("Add --mode {}", name_of(mode));
    }
  }
  throw InputError(fmt::format(
      "{}: address {:#x} (reference {}) does not fit the {} bits of {}. {}.", trace, raw(address),
      index + 1, geometry.address_bits(), name_of(geometry.mode()), mend));
}

}  // namespace

void ReferenceDriver::begin_at(VirtualTime time) {
  time_ = time;
  if (config_.tick == 0) return;
  timer_ticks_ = time / config_.tick;
  if (const auto since_tick = static_cast<std::uint32_t>(time % config_.tick); since_tick > 0)
    cpu_.pass_gap(since_tick);
}

std::size_t ReferenceDriver::run_plain_hits(Thread& thread, const Reference* first,
                                            std::size_t most) {
  if (trims_) return 0;
  const std::size_t hits = cpu_.run_plain_hits(first, most);
  thread.counts.references += hits;
  thread.counts.tlb_hits += hits;
  references_ += hits;
  time_ += hits;
  take_log_interrupt();
  return hits;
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
  const TranslateResponse response = cpu_.attempt(reference);
  retirement.tlb_hit = response.hit;
  retirement.l2_tlb_hit = !response.hit && engine_.l2_tlb_hit();
  return translate_and_retire(thread, retirement, response);
}

bool ReferenceDriver::translate_and_retire(Thread& thread, Retirement& retirement,
                                           TranslateResponse response) {
  const Reference& reference = retirement.reference;
  for (int restarts = 0; response.fault; ++restarts) {
    if (!config_.os.geometry.is_canonical(reference.address)) {
      refuse_wide_address(thread.trace_name,
                          thread.shares_trace ? references_ + dropped_ : thread.counts.references,
                          reference.address, config_.os.geometry);
    }
    cpu_.trap();
    if (!cpu_.has_walker() && refill(reference, response)) break;
    if (restarts == kMostRestarts) {
      throw CheckFailure(
          fmt::format("reference {} to {:#x} still faults after the OS has mapped it", references_,
                      raw(reference.address)));
    }
    const FaultOutcome outcome = kernel_.handle_fault(reference.address, reference.access, time_);
    const bool is_page_fault =
        outcome == FaultOutcome::kPageFault || outcome == FaultOutcome::kZeroed;
    if (is_page_fault) ++status_.faults;
    retirement.page_fault |= is_page_fault;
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

// Returns false if the miss is also a fault, which the same trap then handles.
bool ReferenceDriver::refill(const Reference& reference, TranslateResponse& response) {
  if (!refill_tlb(cpu_, config_.os.geometry, cpu_.context(), reference.address, reference.access))
    return false;
  response = cpu_.attempt(reference);
  if (!response.fault) return true;
  throw CheckFailure(
      fmt::format("reference {} to {:#x} still traps after the OS has written the TLB", references_,
                  raw(reference.address)));
}

void ReferenceDriver::retire(Thread& thread, Retirement& retirement, PhysicalAddress address) {
  cpu_.retire();
  ++thread.counts.references;
  ++(retirement.tlb_hit ? thread.counts.tlb_hits : thread.counts.tlb_misses);
  if (!retirement.tlb_hit && retirement.reference.access == Access::kFetch)
    ++thread.counts.fetch_misses;
  if (retirement.l2_tlb_hit) ++thread.counts.l2_tlb_hits;
  if (caches_ != nullptr) retirement.caches = caches_->last_reference();
  ++time_;

  retirement.index = references_++;
  retirement.position = retirement.index + dropped_;
  retirement.page = config_.os.geometry.page_of(retirement.reference.address);
  retirement.frame = config_.os.geometry.frame_of(address);
  if (raw(retirement.frame) >= config_.os.frames) {
    throw CheckFailure(fmt::format("reference {} was translated to frame {}, which does not exist",
                                   retirement.index, raw(retirement.frame)));
  }
  retirement.frame_number = config_.os.start.number_of(retirement.frame);
  retirement.address =
      config_.os.geometry.address_in(Frame{retirement.frame_number}, VirtualAddress{raw(address)});
  retirement.retired = cpu_.now();
  if (retirement.page_fault && !config_.os.r_on_load) {
    cpu_.trap();
    kernel_.forget_reference(retirement.frame);
  }
  take_log_interrupt();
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

// A gap may hold millions of ticks. The timer never hears of those that come after the tracker
// has settled: each is charged its cycles, and nothing else.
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
