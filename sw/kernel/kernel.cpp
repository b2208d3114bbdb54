#include "sw/kernel/kernel.h"

#include <algorithm>

#include "sw/vm/allocation.h"
#include "sw/vm/protection.h"

namespace pagewave {
namespace {

Processes make_processes(const OsConfig& config, const std::vector<std::uint64_t>& sizes) {
  Processes processes;
  for (std::size_t id = 0; id < sizes.size(); ++id)
    processes.emplace_back(ProcessId{static_cast<std::uint16_t>(id)}, config.frames);
  allocate_frames(config, sizes, processes);
  return processes;
}

}  // namespace

Kernel::Kernel(const OsConfig& config, Machine& machine, const std::vector<std::uint64_t>& sizes,
               Oracle* oracle, EvictionListener& listener)
    : config_(config),
      machine_(machine),
      processes_(make_processes(config, sizes)),
      pager_(config, machine, processes_, oracle, listener),
      asids_(machine, config.asids),
      admission_(config, pager_, processes_),
      living_(processes_.size()) {}

void Kernel::take_start() {
  charged_until_ = config_.start.first_time();
  std::vector<Process*> all;
  for (Process& process : processes_) {
    process.own_time = process.last_fault = charged_until_;
    all.push_back(&process);
  }
  pager_.take_start(all);
}

void Kernel::enter_address_space(ProcessId id) {
  Process& process = processes_[raw(id)];
  machine_.switch_address_space(process.root, asids_.assign(process));
}

bool Kernel::can_run(ProcessId id) const {
  const Process& process = processes_[raw(id)];
  return !process.ending && !process.suspended && pager_.can_run(process);
}

std::optional<ProcessId> Kernel::next_to_run() const {
  const std::size_t first = current_ == nullptr ? 0 : std::size_t{raw(current_->id)} + 1;
  for (std::size_t step = 0; step < processes_.size(); ++step) {
    const ProcessId id = processes_[(first + step) % processes_.size()].id;
    if (can_run(id)) return id;
  }
  return std::nullopt;
}

void Kernel::dispatch(ProcessId id, VirtualTime now) {
  Process& process = processes_[raw(id)];
  if (current_ != &process) {
    const ActivityScope scope(machine_, Activity::kOsSchedule);
    if (current_ != nullptr) {
      charge_time(now);
      ++context_switches_;
    }
    current_ = &process;
    enter_address_space(id);
  }
  quantum_end_ = living_ > 1 ? now + config_.quantum : kForever;
  const ActivityScope scope(machine_, Activity::kOsFault);
  pager_.unpin(process);
}

FaultOutcome Kernel::handle_fault(VirtualAddress address, Access access, VirtualTime now) {
  const ActivityScope scope(machine_, Activity::kOsFault);
  charge_time(now);
  if (config_.fault_latency > 0) machine_.compute(config_.fault_latency);
  Process& process = *current_;
  const Page page = config_.geometry.page_of(address);
  if (is_violation(config_, page, access)) end(process, Ending::kProtection);
  if (config_.tracks_working_sets() && !process.ending) {
    process.working_set.note_use(page, process.own_time);
    review_working_set();
  }
  // The pager gives up only if swap is full. A process is then killed, and the pager tries again.
  while (!process.ending && !process.suspended) {
    if (const auto outcome = pager_.handle_fault(process, page, access)) return *outcome;
    end(largest_process(), Ending::kOutOfMemory);
  }
  return FaultOutcome::kStopped;
}

std::optional<Frame> Kernel::make_present(Page page, VirtualTime now) {
  charge_time(now);
  if (config_.tracks_working_sets()) current_->working_set.note_use(page, current_->own_time);
  return pager_.make_present(*current_, page);
}

void Kernel::handle_disk_interrupt() {
  const ActivityScope scope(machine_, Activity::kOsFault);
  machine_.acknowledge_disk();
  pager_.finish_read();
}

void Kernel::handle_tick(VirtualTime tick_time) {
  const ActivityScope scope(machine_, Activity::kOsTick);
  charge_time(tick_time);
  pager_.replacement().tick();
}

void Kernel::handle_quantum_end(VirtualTime now) {
  const ActivityScope scope(machine_, Activity::kOsSchedule);
  charge_time(now);
  if (config_.tracks_working_sets()) review_working_set();
}

void Kernel::handle_exit(ProcessId id, VirtualTime now) {
  if (current_ != nullptr) charge_time(now);
  end(processes_[raw(id)], Ending::kFinished);
}

void Kernel::forget_reference(Frame frame) {
  const ActivityScope scope(machine_, Activity::kOsFault);
  pager_.replacement().forget_reference(frame);
}

void Kernel::trim() {
  const ActivityScope scope(machine_, Activity::kOsFault);
  pager_.evict_surplus(*current_);
}

// Adds the virtual time up to `now` to the current process's own. A tick may be delivered late,
// after a restarted access or a switch, and its time has then been charged already.
void Kernel::charge_time(VirtualTime now) {
  if (now < charged_until_) return;
  current_->own_time += now - charged_until_;
  charged_until_ = now;
}

void Kernel::review_working_set() {
  const ActivityScope scope(machine_, Activity::kOsSchedule);
  if (current_->working_set.is_sample_due(current_->own_time, config_.window)) {
    pager_.sample_working_set(*current_);
    admission_.resume_those_that_fit();
  }
  admission_.suspend_excess();
}

// This never picks a process that has ended: such a process holds nothing, while a living one
// holds at least the page that could not be evicted.
Process& Kernel::largest_process() {
  return *std::max_element(
      processes_.begin(), processes_.end(), [](const Process& left, const Process& right) {
        return left.frames.size() + left.swap_slots < right.frames.size() + right.swap_slots;
      });
}

void Kernel::end(Process& process, Ending ending) {
  process.ending = ending;
  if (--living_ == 0) return;  // the run is over, and nothing is flushed
  const ActivityScope scope(machine_, Activity::kOsSchedule);
  asids_.revoke(process);
  pager_.release(process);
  admission_.remove(process);
  admission_.resume_those_that_fit();
}

}  // namespace pagewave
