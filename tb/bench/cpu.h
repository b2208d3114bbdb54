// The CPU: it turns the trace's and the OS's operations into engine calls, and charges every
// cycle that passes to one Activity.
#pragma once

#include <functional>

#include <array>

#include "tb/bench/observer.h"
#include "tb/engine/engine.h"

namespace pagewave {

using PerActivity = std::array<std::uint64_t, kActivities>;

class Cpu final : public Machine {
 public:
  Cpu(Engine& engine, Cycles trap_latency, bool hardware_rm, const Observers& observers,
      BenchStatus& status)
      : engine_(engine), trap_latency_(trap_latency), observers_(observers), status_(status) {
    context_.hardware_rm = hardware_rm;
  }

  // `poll` is called every few operations, however long the OS takes over one reference.
  void call_now_and_then(std::function<void()> poll) { poll_ = std::move(poll); }

  // There is no walker, so all of a translation is its lookup.
  void refill_by_software() { has_walker_ = false; }
  bool has_walker() const { return has_walker_; }
  const Context& context() const { return context_; }

  // The policy's instructions take this long for each PTE, score or log entry that it reads.
  void charge_scans(Cycles latency) { scan_latency_ = latency; }

  // The tracker keeps a log with a ring of this size.
  void watch_log(std::uint64_t entries) { log_entries_ = entries; }
  // The log's interrupt. It needs no pin of its own: it is the write to the ring's last word.
  bool log_is_full() const {
    return log_entries_ != 0 &&
           engine_.traffic().tracker_writes - writes_before_log_ >= log_entries_;
  }

  // For the trace.

  TranslateResponse attempt(const Reference& reference);
  // For an access that must fault, and change nothing. Returns whether it hit in the TLB.
  bool attempt_in_vain(const Reference& reference, Refusal refusal, const Geometry& geometry,
                       Cycles tlb_latency);
  void retire();
  std::size_t run_plain_hits(const Reference* first, std::size_t most);
  void pass_gap(std::uint32_t gap);
  void take_tick();
  // Cycles in which the hardware does nothing.
  void wait(Activity activity, Cycles cycles);
  void trap();
  void await_disk();

  // For the OS.

  std::uint64_t load(PhysicalAddress address) override;
  void store(PhysicalAddress address, std::uint64_t word) override;
  void compute(Cycles cycles) override { engine_.idle(cycles); }
  void zero(Frame frame, Cycles cycles) override;
  void switch_address_space(PhysicalAddress root, Asid asid) override;
  void flush(Frame frame, bool drop) override { engine_.flush_frame(frame, drop); }
  void fence(const Fence& fence) override;
  void write_tlb(const TlbWrite& entry) override;
  TrackerReply command(const TrackerCommand& command) override;
  void start_disk(const DiskRequest& request) override;
  void acknowledge_disk() override;
  Activity set_activity(Activity activity) override;

  // Whatever the OS does in `work` counts as nothing, and passes the caches by.
  void for_free(const std::function<void()>& work);
  // Forgets the cycles and accesses so far.
  void count_from_now();
  Cycles now() const { return engine_.now() - counted_from_; }
  const PerActivity& cycles();
  const PerActivity& os_reads() const { return os_reads_; }
  const PerActivity& os_writes() const { return os_writes_; }
  std::uint64_t commands(TrackerOp op) const { return commands_.at(raw(op)); }
  std::uint64_t tlb_writes() const { return tlb_writes_; }

 private:
  static constexpr unsigned kOperationsBetweenPolls = 64;

  void count_operation() {
    if (++operations_ % kOperationsBetweenPolls == 0 && poll_) poll_();
  }

  void pay_for_scan();

  std::uint64_t access_memory(const MemoryRequest& request) {
    return is_free_ ? engine_.reach_into_memory(request) : engine_.access_memory(request);
  }

  std::function<void()> poll_;
  unsigned operations_ = 0;
  Engine& engine_;
  Cycles trap_latency_;
  Cycles scan_latency_ = 0;
  const Observers& observers_;
  BenchStatus& status_;
  Context context_;
  bool has_walker_ = true;
  bool is_free_ = false;
  std::uint64_t tlb_writes_ = 0;
  std::uint64_t log_entries_ = 0;
  std::uint64_t writes_before_log_ = 0;  // when it was last emptied
  Cycles counted_from_ = 0;
  Cycles charged_until_ = 0;
  PerActivity cycles_{};
  PerActivity os_reads_{};
  PerActivity os_writes_{};
  std::array<std::uint64_t, raw(TrackerOp::kPause) + 1> commands_{};
};

}  // namespace pagewave
