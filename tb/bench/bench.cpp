#include "tb/bench/bench.h"

#include <fmt/format.h>

#include <set>

#include "tb/bench/given_rules.h"
#include "tb/bench/unit_minder.h"
#include "tb/trace/limited_trace.h"

namespace pagewave {
namespace {

// Whether a page that comes in may get a frame that the user has not named.
bool leaves_frames_open(const OsConfig& os) {
  std::set<FrameNumber> named(os.start.free.begin(), os.start.free.end());
  for (const StartPage& page : os.start.pages) named.insert(page.frame);
  return named.size() < os.frames;
}

void add_remarks(const RunConfig& config, const PagingCounts& paging, TraceNotes& notes) {
  const bool has_placed = paging.page_faults > 0 || config.os.first_touch == FirstTouch::kPresent;
  if (config.caches.has_caches() && has_placed && leaves_frames_open(config.os)) {
    notes.remarks.emplace_back(
        "the caches saw frames that pagewave chose; for a question on caches alone, add "
        "--physical");
  }
  if (paging.evictions > 0 && config.os.start.shares_frames())
    notes.remarks.emplace_back("a frame that pages share was never a candidate for eviction");
}

}  // namespace

Bench::Bench(const RunConfig& config, Engine& engine, BenchStatus& status,
             const std::vector<std::uint64_t>& sizes)
    : config_(config),
      engine_(engine),
      status_(status),
      oracle_(config.uses_oracle()
                  ? std::make_unique<TraceOracle>(config.os.frames, config.os.start)
                  : nullptr),
      knows_future_(config.needs().future),
      cpu_(engine, config.trap_latency, config.os.rm == RmMode::kHardware, observers_, status),
      kernel_(config.os, cpu_, sizes, oracle_.get(), *this),
      driver_(config, engine, cpu_, kernel_, observers_, status),
      next_milestone_(config.trace.warm_up),
      progress_(config.show_progress) {
  if (GivenRules::are_needed(config)) {
    rules_ = std::make_unique<GivenRules>(config, engine.view(), kernel_.processes().front().root);
    driver_.obey(*rules_);
    observers_.push_back(rules_.get());
  }
  if (const OwnUnit* unit = own_unit_in(config.rtl_dir)) {
    unit_minder_ = std::make_unique<UnitMinder>(*unit, config, *engine.view().memory);
    observers_.push_back(unit_minder_.get());
  }
  if (config.check && config.has_paging()) {
    scoreboard_ = std::make_unique<Scoreboard>(config.os.frames, engine.view());
    observers_.push_back(scoreboard_.get());
  }
  if (CacheHierarchy* caches = engine.view().caches; config.check && caches != nullptr)
    observers_.push_back(&cache_scoreboard_.emplace(config, *caches));
  if (oracle_) observers_.push_back(oracle_.get());
  if (config.refill == RefillBy::kSoftware) cpu_.refill_by_software();
  cpu_.charge_scans(config.os.scan_latency);
  cpu_.watch_log(config.needs().tracker.log_entries);
  cpu_.call_now_and_then([this] { answer_the_user(); });
}

Bench::~Bench() = default;

// A reference that will be refused is no use of its page.
void Bench::learn_future(Trace& trace) {
  const Geometry& geometry = config_.os.geometry;
  if (!config_.may_refuse()) return oracle_->learn_future(trace, geometry);
  oracle_->learn_future(trace, geometry, [this](const Reference& reference) {
    return rules_->refusal_of(reference) != Refusal::kNone;
  });
}

RunResult Bench::run(const std::vector<Trace*>& traces) {
  for (const Process& process : kernel_.processes()) {
    Thread& thread = threads_.emplace_back();
    thread.id = process.id;
    thread.shares_trace = traces.size() == 1;
    const TraceNotes notes = traces[raw(process.id) % traces.size()]->notes();
    thread.trace_name = notes.name;
    thread.radix = notes.radix;
    thread.has_addresses = notes.has_addresses();
  }
  if (config_.has_start()) take_start();
  if (config_.trace.warm_up == 0) begin_counting();
  if (traces.size() == 1) {
    run_in_trace_order(*traces.front());
  } else {
    run_round_robin(traces);
  }
  progress_.clear();
  require_more_than_warm_up(config_.trace.warm_up, driver_.position());
  for (Observer* observer : observers_) observer->on_finish();
  return result_of(traces);
}

// Puts the machine in the starting state that an exercise gives. That takes cycles and memory
// accesses, which the results leave out.
void Bench::take_start() {
  const Start& start = config_.os.start;
  kernel_.take_start();
  replay_.emplace(config_, engine_, cpu_, kernel_).run();
  observers_.insert(observers_.begin(), &*replay_);  // first, so that the others see its R
  driver_.begin_at(start.first_time());
  cpu_.count_from_now();
  if (CacheHierarchy* caches = engine_.view().caches) caches->reset();
  if (rules_) rules_->begin();
  if (!scoreboard_) return;
  for (const StartPage& page : start.pages) {
    const Frame frame = start.frame_of(page.frame);
    scoreboard_->place(frame, page.page, page.modified, start.process_of(page.pid));
    if (page.shares_frame) scoreboard_->share(frame);
  }
}

void Bench::begin_counting() {
  // Without a warm-up or a start there is nothing to forget.
  if (config_.trace.warm_up > 0 || config_.has_start()) uncounted_ = counts_so_far();
  observers_.insert(observers_.end(), after_warm_up_.begin(), after_warm_up_.end());
  next_milestone_ = config_.trace.length();
}

// One trace fixes the order of all references, so nothing runs while a process waits for the disk.
void Bench::run_in_trace_order(Trace& trace) {
  TraceCursor cursor(trace);
  for (Stop stop = Stop::kFault;
       kernel_.living() > 0 && has_next(cursor) && stop != Stop::kLimit;) {
    const Reference next = cursor.front();
    const ProcessId id = next.process;
    if (kernel_.processes()[raw(id)].ending) {
      cursor.advance(1);
      if (next.is_tick) continue;
      driver_.drop();
      if (driver_.position() == config_.trace.warm_up) begin_counting();
      continue;
    }
    if (next.is(Mark::kExit)) {
      cursor.advance(1);
      if (kernel_.living() > 1) cpu_.trap();
      kernel_.handle_exit(id, driver_.time());
      continue;
    }
    if (stop == Stop::kOtherProcess) cpu_.trap();
    while (!kernel_.can_run(id)) driver_.await_disk();
    kernel_.dispatch(id, driver_.time());
    stop = run_until(kForever, threads_[raw(id)], cursor, id);
  }
}

void Bench::run_round_robin(const std::vector<Trace*>& traces) {
  std::vector<TraceCursor> cursors;
  cursors.reserve(traces.size());
  for (Trace* trace : traces) cursors.emplace_back(*trace);

  while (kernel_.living() > 0) {
    const std::optional<ProcessId> id = kernel_.next_to_run();
    if (!id) {
      driver_.await_disk();
      continue;
    }
    kernel_.dispatch(*id, driver_.time());
    const Stop stop =
        run_until(kernel_.quantum_end(), threads_[raw(*id)], cursors[raw(*id)], ProcessId{0});
    if (stop == Stop::kLimit) return;
    if (stop == Stop::kFault) continue;
    if (kernel_.living() > 1) cpu_.trap();
    if (stop == Stop::kTraceEnded) {
      kernel_.handle_exit(driver_.time());
    } else {
      kernel_.handle_quantum_end(driver_.time());
    }
  }
}

// Runs one thread's references until the time `end`, or until something else stops it. `named_as`
// is the process id that those references carry in their trace.
Bench::Stop Bench::run_until(VirtualTime end, Thread& thread, TraceCursor& cursor,
                             ProcessId named_as) {
  const auto stop_for = [&](Stop reason) {
    thread.last_ran = cpu_.now();
    return reason;
  };
  while (true) {
    if (driver_.position() == next_milestone_) {
      if (next_milestone_ == config_.trace.length()) return stop_for(Stop::kLimit);
      begin_counting();
    }
    if (!has_next(cursor)) return stop_for(Stop::kTraceEnded);
    if (!thread.stalled) {
      if (cursor.front().is(Mark::kExit)) return stop_for(Stop::kExit);
      if (cursor.front().process != named_as) return stop_for(Stop::kOtherProcess);
      if (driver_.time() >= end) return stop_for(Stop::kQuantumEnded);
      driver_.take_disk_interrupts();
    }
    // This calls ReferenceDriver::execute and advances the cursor. It is in plain_hits.cpp.
    if (!execute_next(end, thread, cursor)) return stop_for(Stop::kFault);
  }
}

bool Bench::has_next(TraceCursor& cursor) {
  if (cursor.at_hand() > 0) return true;
  answer_the_user();
  return cursor.refill();
}

// Stops the run at Ctrl-C, and keeps the progress line up to date.
void Bench::answer_the_user() {
  throw_if_interrupted();
  if (progress_.is_due()) {
    progress_.show(fmt::format("{} references, {} ticks", driver_.references(), driver_.ticks()));
  }
}

RunResult Bench::result_of(const std::vector<Trace*>& traces) {
  RunResult result = counts_so_far();
  for (const Trace* trace : traces) result.traces.push_back(trace->notes());
  add_remarks(config_, result.paging, result.traces.front());
  result.leave_out(uncounted_);
  // A start may know of processes that the trace does not.
  const std::vector<std::uint64_t>& of_start = config_.os.start.pids;
  const std::vector<std::uint64_t>& pids =
      traces.size() == 1 && !of_start.empty() ? of_start : result.traces.front().pids;
  for (std::size_t id = 0; id < threads_.size(); ++id)
    result.processes[id].name =
        pids.empty() ? threads_[id].trace_name : fmt::format("pid {}", pids[id]);
  return result;
}

RunResult Bench::counts_so_far() {
  RunResult result;
  for (const Thread& thread : threads_) {
    const Process& process = kernel_.processes()[raw(thread.id)];
    ProcessResult& own = result.processes.emplace_back();
    own.references = thread.counts;
    own.paging = process.counts;
    own.ending = process.ending.value_or(Ending::kFinished);
    if (own.ending == Ending::kProtection && thread.stalled)
      own.violation = thread.stalled->reference;
    own.last_ran = thread.last_ran;

    result.references += thread.counts;
    result.paging += process.counts;
  }
  result.context_switches = kernel_.context_switches();
  result.asid_reuses = kernel_.asid_reuses();
  if (config_.has_paging()) {
    result.page_tables = kernel_.pager().tables().count();
    result.page_table_bytes = kernel_.pager().tables().bytes();
    result.pages_scanned = kernel_.pager().frames().pages_scanned();
  }
  result.ticks = driver_.ticks();
  result.log_interrupts = driver_.log_interrupts();
  result.tracker_loads = cpu_.commands(TrackerOp::kLoad);
  result.tracker_reads = cpu_.commands(TrackerOp::kRead);
  result.tracker_searches = cpu_.commands(TrackerOp::kSearch);
  result.tlb_refills = cpu_.tlb_writes();
  result.cycles = cpu_.now();
  result.breakdown = cpu_.cycles();
  result.traffic = engine_.traffic();
  if (const CacheHierarchy* caches = engine_.view().caches) result.caches = caches->counts();
  for (const Activity activity : {Activity::kOsVictim, Activity::kOsTick}) {
    result.policy_reads += cpu_.os_reads().at(raw(activity));
    result.policy_writes += cpu_.os_writes().at(raw(activity));
  }
  result.used_oracle = oracle_ != nullptr;
  return result;
}

void Bench::on_eviction(const Eviction& eviction) {
  ++status_.evictions;
  status_.last_eviction = eviction;
  for (Observer* observer : observers_) observer->on_eviction(eviction);
}

}  // namespace pagewave
