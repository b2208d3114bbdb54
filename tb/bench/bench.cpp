#include "tb/bench/bench.h"

#include <fmt/core.h>

#include "hw/arch/errors.h"
#include "tb/io/terminal.h"

namespace pagewave {
namespace {

// A page fault, then a soft fault for R and M. One more means that the hardware is wrong.
constexpr int kMostFaultsInARow = 2;

[[noreturn]] void refuse_wide_address(std::string_view trace, std::uint64_t index,
                                      VirtualAddress address, const Geometry& geometry) {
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

Bench::Bench(const RunConfig& config, Engine& engine, BenchStatus& status)
    : config_(config),
      needs_(config.needs()),
      engine_(engine),
      status_(status),
      oracle_(config.uses_oracle() ? std::make_unique<TraceOracle>(config.os.frames) : nullptr),
      cpu_(engine, config.trap_latency, config.os.rm == RmMode::kHardware, observers_, status),
      kernel_(config.os, cpu_, oracle_.get(), *this) {
  if (config.check) {
    scoreboard_ = std::make_unique<Scoreboard>(config.os.frames, engine.view().tlb);
    add_observer(*scoreboard_);
  }
  if (oracle_) add_observer(*oracle_);
}

RunResult Bench::run(Trace& trace) {
  trace_name_ = trace.notes().name;
  kernel_.boot();
  ProgressLine progress(config_.show_progress);
  for (Batch batch; trace.read(batch);) {
    throw_if_interrupted();
    for (std::size_t next = 0; next < batch.size();) {
      if (observers_.empty()) {
        const std::size_t hits = cpu_.run_plain_hits(&batch[next], batch.size() - next);
        counts_.references += hits;
        counts_.tlb_hits += hits;
        time_ += hits;
        next += hits;
      }
      if (next < batch.size()) execute(batch[next++]);
    }
    if (progress.is_due()) progress.show(fmt::format("{} references", counts_.references));
  }
  for (Observer* observer : observers_) observer->on_finish();

  RunResult result;
  result.traces = {trace.notes()};
  result.references = counts_;
  result.paging = kernel_.process().counts;
  result.ticks = ticks_;
  result.cycles = engine_.now();
  result.breakdown = cpu_.cycles();
  result.traffic = engine_.traffic();
  for (const Activity activity : {Activity::kOsVictim, Activity::kOsTick}) {
    result.policy_reads += cpu_.os_reads().at(raw(activity));
    result.policy_writes += cpu_.os_writes().at(raw(activity));
  }
  result.used_oracle = oracle_ != nullptr;
  return result;
}

void Bench::execute(const Reference& reference) {
  status_.reference = counts_.references;
  status_.in_flight = reference;
  if (reference.gap > 0) cpu_.pass_gap(reference.gap);
  time_ += reference.gap;
  while (engine_.tick_due()) deliver_tick(++timer_ticks_ * config_.tick);
  if (reference.is_tick) return deliver_tick(time_);

  Retirement retirement{counts_.references, reference};
  retirement.issued = engine_.now();
  TranslateResponse response = cpu_.attempt(reference);
  retirement.tlb_hit = response.hit;
  ++(response.hit ? counts_.tlb_hits : counts_.tlb_misses);
  if (response.fault) response = recover(reference, retirement);
  cpu_.retire();
  ++counts_.references;
  ++time_;

  retirement.page = config_.os.geometry.page_of(reference.address);
  retirement.frame = config_.os.geometry.frame_of(response.paddr);
  if (raw(retirement.frame) >= config_.os.frames) {
    throw CheckFailure(fmt::format("reference {} was translated to frame {}, which does not exist",
                                   retirement.index, raw(retirement.frame)));
  }
  retirement.address = response.paddr;
  retirement.retired = engine_.now();
  if (retirement.page_fault && !config_.os.r_on_load) {
    cpu_.trap();
    kernel_.forget_reference(retirement.frame);
  }
  for (Observer* observer : observers_) observer->on_retire(retirement);
}

TranslateResponse Bench::recover(const Reference& reference, Retirement& retirement) {
  if (!config_.os.geometry.is_canonical(reference.address)) {
    refuse_wide_address(trace_name_, retirement.index, reference.address, config_.os.geometry);
  }
  for (int faults = 0; faults < kMostFaultsInARow; ++faults) {
    cpu_.trap();
    if (kernel_.handle_fault(reference.address, reference.access, time_) ==
        FaultOutcome::kBlocked) {
      retirement.page_fault = true;
      ++status_.faults;
      cpu_.await_disk();
      cpu_.trap();
      kernel_.handle_disk_interrupt();
    } else {
      retirement.soft_fault = true;
    }
    if (const TranslateResponse response = cpu_.attempt(reference); !response.fault)
      return response;
  }
  throw CheckFailure(fmt::format("reference {} to {:#x} still faults after the OS has mapped it",
                                 retirement.index, raw(reference.address)));
}

void Bench::deliver_tick(VirtualTime time) {
  if (needs_.ticks != Ticks::kUnused) {
    ++ticks_;
    cpu_.take_tick();
  }
  if (needs_.ticks == Ticks::kOs) {
    cpu_.trap();
    kernel_.handle_tick(time);
  }
  for (Observer* observer : observers_) observer->on_tick();
}

void Bench::on_eviction(const Eviction& eviction) {
  ++status_.evictions;
  status_.last_eviction = eviction;
  for (Observer* observer : observers_) observer->on_eviction(eviction);
}

}  // namespace pagewave
