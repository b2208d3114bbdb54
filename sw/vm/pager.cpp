#include "sw/vm/pager.h"

#include <algorithm>
#include <utility>

#include "hw/arch/memory_map.h"
#include "sw/vm/allocation.h"
#include "sw/vm/limits.h"

namespace pagewave {

Pager::Pager(const OsConfig& config, Machine& machine, Processes& processes, Oracle* oracle,
             EvictionListener& listener)
    : config_(config),
      machine_(machine),
      processes_(processes),
      tables_(machine, config.geometry,
              memory_map(config.geometry, config.frames,
                         config.policy.needs(config.frames).tracker.log_entries)
                  .tables,
              config.aligns_tables),
      swap_(config.swap_slots),
      frames_(machine, config, swap_),
      replacement_(config, machine, frames_, oracle, processes.size()),
      supply_(config, processes, frames_, replacement_, listener),
      cleaner_(config, frames_),
      shared_frames_(config.frames) {
  for (Process& process : processes) process.root = tables_.new_table();
}

void Pager::take_start(const std::vector<Process*>& processes) {
  const Start& start = config_.start;
  for (const StartPage& page : start.in_load_order())
    place(*processes.at(raw(start.process_of(page.pid))), page);
  for (const FrameNumber frame : start.free) supply_.take_early(start.frame_of(frame));
}

void Pager::place(Process& process, const StartPage& page) {
  const Frame frame = config_.start.frame_of(page.frame);
  const FrameUse use{&process, page.page, find(process, page.page).address};
  if (page.shares_frame) {
    if (!shared_frames_.contains(frame)) supply_.set_aside(frame);
    shared_frames_.insert(frame);
    return frames_.share(frame, use, {page.referenced, page.modified});
  }
  supply_.give(process, frame);
  frames_.place(frame, use, {page.referenced, page.modified});
  replacement_.add_from_start(frame, page);
  if (config_.tracks_working_sets()) process.working_set.note_use(page.page, page.used.value_or(0));
}

std::optional<Frame> Pager::make_present(Process& process, Page page) {
  const Found found = find(process, page);
  if (found.entry.place() != PageEntry::Place::kUntouched) return std::nullopt;
  reallocate_on_fault(config_, process);
  replacement_.note_miss(process, page);
  const std::optional<Frame> frame =
      supply_.can_supply(process) ? supply_.obtain(process) : std::nullopt;
  if (!frame) {
    throw InputError(
        "--first-touch present: no frame can be had at once for a new page. Give more --frames.");
  }
  frames_.place(*frame, {&process, page, found.address}, {});
  rebalance(process);  // before the page becomes a candidate, or it might be the victim
  replacement_.add(*frame);
  return frame;
}

// A fault is soft if it needs no new read. The page may be mapped, and lack only R or M. It may be
// in the pool of evicted pages, or already on its way from the disk. Any other page is loaded.
std::optional<FaultOutcome> Pager::handle_fault(Process& process, Page page, Access access) {
  const Found found = find(process, page);
  if (found.entry.has_frame()) {
    ++process.counts.soft_faults;
    frames_.note_demand(found.entry.frame());
    if (found.entry.place() == PageEntry::Place::kMapped) {
      frames_.mark_used({&process, page, found.address}, found.entry, access);
    } else {
      reclaim(process, found.entry.frame());
    }
    return FaultOutcome::kRestart;
  }
  if (const auto early = process.early_reads.find(page); early != process.early_reads.end()) {
    ++process.counts.soft_faults;
    frames_.note_demand(early->second);
    process.incoming = early->second;
    process.waiting = Waiting::kRead;
    return FaultOutcome::kSoftWait;
  }
  return load_on_demand(process, found);
}

std::optional<FaultOutcome> Pager::load_on_demand(Process& process, const Found& found) {
  reallocate_on_fault(config_, process);
  process.has_queued_for_frame = must_queue_for_frame(process);
  if (process.has_queued_for_frame) {
    if (shared_frames_.full()) {
      throw InputError(
          "[start]: a page faults, but every frame is shared, and so stays. Add a free frame, or "
          "--first-touch invalid.");
    }
    process.waiting = Waiting::kFrame;
    return FaultOutcome::kStopped;
  }
  replacement_.note_miss(process, found.page);
  if (needs_zeroing(found)) return zero_on_demand(process, found);
  const std::optional<Frame> frame = start_read(process, found, false);
  if (!frame) return std::nullopt;
  count_page_fault(process, *frame, found);
  process.incoming = frame;
  process.waiting = Waiting::kRead;
  if (config_.read_ahead > 0) read_ahead(process, found);
  rebalance(process);
  return FaultOutcome::kPageFault;
}

std::optional<FaultOutcome> Pager::zero_on_demand(Process& process, const Found& found) {
  const std::optional<Frame> frame = supply_.obtain(process);
  if (!frame) return std::nullopt;
  const bool must_wait = frames_.start_zeroing(*frame, {&process, found.page, found.address});
  count_page_fault(process, *frame, found);
  if (must_wait) {
    reads_.push_back(*frame);
    process.incoming = frame;
    process.waiting = Waiting::kRead;
    rebalance(process);
    return FaultOutcome::kPageFault;
  }
  frames_.fill_and_map(*frame);
  rebalance(process);  // before the page becomes a candidate, or it might be the victim
  replacement_.add(*frame);
  if (reads_.empty()) cleaner_.run();
  return FaultOutcome::kZeroed;
}

bool Pager::needs_zeroing(const Found& found) const {
  const PageEntry::Place place = found.entry.place();
  return place == PageEntry::Place::kZero ||
         (place == PageEntry::Place::kUntouched && config_.first_touch == FirstTouch::kZero);
}

void Pager::count_page_fault(Process& process, Frame frame, const Found& found) {
  frames_.note_demand(frame);
  ++process.counts.page_faults;
  if (found.entry.place() == PageEntry::Place::kUntouched)
    require_few_pages(++process.counts.compulsory_faults);
}

// Maps a page again that was evicted to the pool, but is still in its frame. Its write-back may
// still be in the disk's queue. That is safe, because a store from now on sets M again.
void Pager::reclaim(Process& process, Frame frame) {
  ++process.counts.reclaims;
  reallocate_on_fault(config_, process);
  supply_.take_back(frame);
  frames_.map(frame);
  rebalance(process);  // before the page becomes a candidate, or it might be the victim
  replacement_.add(frame);
}

void Pager::read_ahead(Process& process, const Found& after) {
  const std::uint64_t most =
      std::min<std::uint64_t>(config_.read_ahead, entries_after(after.page, config_.geometry));
  for (std::uint64_t distance = 1; distance <= most; ++distance) {
    const PhysicalAddress address = after.address + distance * config_.geometry.pte_bytes();
    const Found next{Page{raw(after.page) + distance}, address, PageEntry(machine_.load(address))};
    if (next.entry.has_frame() || needs_zeroing(next) || process.early_reads.count(next.page) != 0)
      continue;
    if (!start_early_read(process, next, true)) return;
    ++process.counts.read_ahead_pages;
  }
}

// Reads back the working set of a process that resumes.
void Pager::prepage(Process& process) {
  reallocate_by_working_set(config_, process);
  if (config_.allocation == Allocation::kFaultFrequency)
    process.quota = std::max(process.quota, process.working_set.size());
  for (const auto& [page, last_use] : process.working_set.last_uses()) {
    const Found found = find(process, page);
    if (found.entry.has_frame() || found.entry.place() == PageEntry::Place::kUntouched ||
        needs_zeroing(found))
      continue;
    const std::optional<Frame> frame = start_early_read(process, found, false);
    if (!frame) break;
    ++process.counts.prepaged_pages;
    process.incoming = frame;  // reads finish in order, so it waits for the last
    process.waiting = Waiting::kRead;
  }
  rebalance(process);
}

std::optional<Frame> Pager::start_read(Process& process, const Found& found, bool on_trial) {
  const std::optional<Frame> frame = supply_.obtain(process);
  if (!frame) return std::nullopt;
  const PageEntry::Place place = found.entry.place();
  const SwapSlot slot = place == PageEntry::Place::kSwap ? found.entry.slot() : kNoSwapSlot;
  const bool untouched = place == PageEntry::Place::kUntouched;
  frames_.start_read(*frame, {&process, found.page, found.address, slot, untouched, on_trial});
  reads_.push_back(*frame);
  return frame;
}

std::optional<Frame> Pager::start_early_read(Process& process, const Found& found, bool on_trial) {
  if (!supply_.can_supply(process)) return std::nullopt;
  const std::optional<Frame> frame = start_read(process, found, on_trial);
  if (frame) process.early_reads.emplace(found.page, *frame);
  return frame;
}

void Pager::finish_read() {
  const Frame frame = reads_.front();
  reads_.pop_front();
  frames_.note_finished_read();
  if (Process* owner = frames_[frame].owner) {
    owner->early_reads.erase(frames_[frame].page);
    frames_.fill_and_map(frame);
    if (owner->incoming == frame) {
      owner->waiting = Waiting::kNothing;
    } else {
      replacement_.add(frame);
    }
  } else {
    supply_.release(frame);
  }
  if (reads_.empty()) cleaner_.run();
}

void Pager::unpin(Process& process) {
  process.waiting = Waiting::kNothing;
  if (const auto frame = std::exchange(process.incoming, std::nullopt)) replacement_.add(*frame);
}

bool Pager::can_run(const Process& process) const {
  return process.waiting == Waiting::kFrame ? supply_.can_supply(process)
                                            : process.waiting == Waiting::kNothing;
}

void Pager::sample_working_set(Process& process) {
  for (const Frame frame : process.frames) {
    if (replacement_.candidates(process).contains(frame)) frames_.sample(frame);
  }
  machine_.compute(process.working_set.size());
  process.working_set.finish_sample(process.own_time, config_.window);
  reallocate_by_working_set(config_, process);
  supply_.trim_to_quota(process);
}

void Pager::swap_out(Process& process) {
  abandon_reads(process);
  supply_.swap_out(process);
}

void Pager::release(Process& process) {
  machine_.compute(process.frames.size() + process.swap_slots);
  abandon_reads(process);
  supply_.release_all(process);
  swap_.release_all(process);
}

// Gives up the process's reads that are in flight. The disk will still fill their frames, so those
// become free only in finish_read. Afterwards every frame of the process is mapped and unpinned.
void Pager::abandon_reads(Process& process) {
  for (const Frame frame : reads_) {
    if (frames_[frame].owner != &process) continue;
    if (process.incoming == frame) process.incoming.reset();
    frames_.discard(frame);
    frames_.forget(frame);
    process.frames.erase(frame);
  }
  process.early_reads.clear();
  unpin(process);
}

// Evicts pages until the process is within its quota and the pool is full enough. Call it after
// queuing any reads, so that they do not wait for the writes that this starts.
void Pager::rebalance(const Process& process) {
  supply_.trim_to_quota(process);
  supply_.refill_pool();
}

Pager::Found Pager::find(const Process& process, Page page) {
  const PhysicalAddress address = tables_.entry_address(process.root, page);
  return {page, address, PageEntry(machine_.load(address))};
}

// Where frames are so few that processes wait for them, each takes its turn.
bool Pager::must_queue_for_frame(const Process& process) const {
  const auto is_ahead = [&](const Process& other) {
    return other.waiting == Waiting::kFrame && supply_.can_supply(other);
  };
  return !supply_.can_supply(process) ||
         (!process.has_queued_for_frame &&
          std::any_of(processes_.begin(), processes_.end(), is_ahead));
}

}  // namespace pagewave
