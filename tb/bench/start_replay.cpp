#include "tb/bench/start_replay.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/arch/errors.h"
#include "sw/kernel/refill.h"

namespace pagewave {

StartReplay::StartReplay(const RunConfig& config, Engine& engine, Cpu& cpu, Kernel& kernel)
    : config_(config),
      tracker_(hardware_for(config).mmu.tracker),
      engine_(engine),
      cpu_(cpu),
      kernel_(kernel),
      pages_(config.os.start.in_load_order()) {}

void StartReplay::run() {
  const TrackerInfo& info = tracker_info(tracker_.kind);
  kernel_.enter_address_space(entered_);
  for (const StartPage& page : pages_) set_referenced(entry_of(page), true);

  switch (info.keeps) {
    case Keeps::kNothing: break;
    case Keeps::kUnknown:
    case Keeps::kRecency: replay_uses(); break;
    case Keeps::kShiftedR: replay_ticks(); break;
    case Keeps::kCount:
      for (const StartPage& page : pages_) touch_past_tlb(page, page.history.value_or(0));
      break;
  }
  kernel_.handle_full_log();
  if (info.holds_writes_back) cpu_.command({TrackerOp::kFlush});
  const Start& start = config_.os.start;
  std::vector<PageOfProcess> in_tlb;
  const std::vector<Page> none;
  for (const Page page : start.tlb ? *start.tlb : none) {
    const std::uint64_t pid = start.tlb_pids.empty() ? 0 : start.tlb_pids[in_tlb.size()];
    in_tlb.emplace_back(start.process_of(pid), page);
  }
  fill_tlb(in_tlb);

  for (const StartPage& page : pages_) {
    if (page.referenced) continue;
    set_referenced(entry_of(page), false);
    if (info.has_reference_flop) cpu_.command({TrackerOp::kClearReferenced, frame_of(page)});
    const PageOfProcess key{process_of(page), page.page};
    if (std::count(in_tlb.begin(), in_tlb.end(), key) != 0) awaits_r_[key] = entry_of(page);
  }
}

void StartReplay::on_retire(const Retirement& retirement) {
  const auto waiting = awaits_r_.extract({retirement.reference.process, retirement.page});
  if (waiting && !retirement.page_fault) set_referenced(waiting.mapped(), true);
}

// Each page is referenced from the use before its own up to its own, so that stamps and depths
// come out as the times say.
void StartReplay::replay_uses() {
  const bool has_times = !pages_.empty() && (config_.os.start.pages.front().loaded ||
                                             config_.os.start.pages.front().used);
  std::vector<StartPage> by_use = pages_;
  if (has_times) {
    // Of pages that were used at the same time, the lowest frame is to go first.
    const bool oldest_goes = tracker_.prefer == Prefer::kGreatest;
    std::sort(by_use.begin(), by_use.end(), [&](const StartPage& left, const StartPage& right) {
      if (left.used != right.used) return left.used < right.used;
      return oldest_goes ? left.frame < right.frame : right.frame < left.frame;
    });
  }
  // A log keeps only the order, and a second entry would count as a second use.
  const VirtualTime longest =
      tracker_.log_entries > 0 ? 1 : std::max<VirtualTime>(kLongestReplay, tracker_.depth);
  VirtualTime now = 0;
  for (const StartPage& page : by_use) {
    const VirtualTime until = std::max(now, has_times ? page.used.value_or(0) : 0) + 1;
    touch_past_tlb(page, std::min(until - now, longest));
    now = until;
  }
}

// A register's lowest bit is the R of the earliest tick that it remembers.
void StartReplay::replay_ticks() {
  for (unsigned place = 0; place < tracker_.bits; ++place) {
    for (const StartPage& page : pages_)
      touch_past_tlb(page, page.history.value_or(tracker_.load) >> place & 1);
    cpu_.take_tick();
  }
  for (const StartPage& page : pages_) touch_past_tlb(page, page.referenced ? 1 : 0);
}

// The TLB's order need not be the tracker's, so the tracker must not see these references.
void StartReplay::fill_tlb(const std::vector<PageOfProcess>& pages) {
  if (tracker_.can_pause) cpu_.command({TrackerOp::kPause, {}, 1});
  for (const auto& [process, page] : pages) touch(process, page);
  if (tracker_.can_pause) cpu_.command({TrackerOp::kPause, {}, 0});
}

// No reference retires, so the timer stands still.
void StartReplay::touch(ProcessId process, Page page) {
  if (std::exchange(entered_, process) != process) kernel_.enter_address_space(process);
  const VirtualAddress address = config_.os.geometry.address_of(page);
  bool faults = engine_.translate(address, Access::kLoad).fault;
  if (faults && !cpu_.has_walker() &&
      refill_tlb(cpu_, config_.os.geometry, cpu_.context(), address, Access::kLoad))
    faults = engine_.translate(address, Access::kLoad).fault;
  if (faults)
    throw CheckFailure(fmt::format("page {} of the start is mapped, and yet faults", raw(page)));
  engine_.idle(1);
  engine_.await_tracker();
  if (cpu_.log_is_full()) kernel_.handle_full_log();
}

// Leaves the TLB empty.
void StartReplay::touch_past_tlb(const StartPage& page, std::uint64_t times) {
  for (std::uint64_t done = 0; done < times; ++done) touch(process_of(page), page.page);
  cpu_.fence({true, config_.os.geometry.address_of(page.page), true, cpu_.context().asid});
}

PhysicalAddress StartReplay::entry_of(const StartPage& page) const {
  const FrameTable& frames = kernel_.pager().frames();
  for (const SharedPage& shared : frames.shared_pages()) {
    if (shared.use.page == page.page && shared.use.owner->id == process_of(page))
      return shared.use.entry;
  }
  return frames[frame_of(page)].entry;
}

void StartReplay::set_referenced(PhysicalAddress address, bool referenced) {
  Memory& memory = *engine_.view().memory;
  const PageEntry entry(memory.read(address));
  const RmMode mode = config_.os.rm;
  memory.write(address, entry.with_usage({referenced, entry.usage(mode).modified}, mode).word());
}

}  // namespace pagewave
