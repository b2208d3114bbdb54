#include "sw/kernel/admission.h"

#include <algorithm>

namespace pagewave {

Admission::Admission(const OsConfig& config, Pager& pager, Processes& processes)
    : config_(config), pager_(pager) {
  if (!config.admission) return;
  for (Process& process : processes) active_.push_back(&process);
}

void Admission::suspend_excess() {
  while (active_.size() > 1 && demand() > config_.frames_for_processes()) {
    Process& process = *active_.back();
    active_.pop_back();
    suspended_.push_back(&process);
    process.suspended = true;
    ++process.counts.suspensions;
    pager_.swap_out(process);
  }
}

void Admission::resume_those_that_fit() {
  while (!suspended_.empty()) {
    Process& process = *suspended_.front();
    // One that was suspended early has not shown its working set yet, so expect the average.
    const std::size_t average = active_.empty() ? 0 : demand() / active_.size();
    const std::size_t expected = process.own_time < config_.window
                                     ? std::max(average, process.working_set.size())
                                     : process.working_set.size();
    if (!active_.empty() && demand() + expected > config_.frames_for_processes()) return;
    suspended_.pop_front();
    active_.push_back(&process);
    process.suspended = false;
    if (config_.prepage) pager_.prepage(process);
  }
}

void Admission::remove(const Process& ended) {
  std::deque<Process*>& queue = ended.suspended ? suspended_ : active_;
  queue.erase(std::remove(queue.begin(), queue.end(), &ended), queue.end());
}

std::size_t Admission::demand() const {
  std::size_t pages = 0;
  for (const Process* process : active_) pages += process->working_set.size();
  return pages;
}

}  // namespace pagewave
