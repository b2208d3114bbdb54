// Calls the blocks' rules directly and adds up the cycles that their handshakes would take.
#pragma once

#include "hw/timer/timer.h"
#include "hw/tlb/l2_tlb.h"
#include "hw/tlb/split_tlb.h"
#include "hw/walker/walk.h"
#include "tb/engine/engine.h"
#include "tb/engine/recent_hits.h"

namespace pagewave {

class LruStamps;

class FastEngine : public Engine {
 public:
  explicit FastEngine(const HardwareConfig& config);

  Cycles now() const override { return now_; }
  void idle(Cycles cycles) override { now_ += cycles; }

  void set_context(const Context& context) override {
    context_ = context;
    recent_hits_.note_new_context();
  }
  TranslateResponse translate(VirtualAddress address, Access access) override;
  Cycles lookup_cycles() const final { return lookup_cycles_; }
  bool l2_tlb_hit() const final { return l2_tlb_hit_; }
  void pass_mmu_by(PhysicalAddress address, Access access) override {
    address_ = address;
    access_ = access;
  }
  void retire() override;
  void await_tracker() override;
  std::size_t run_plain_hits(const Reference* first, std::size_t most) override;
  Cycles stall_in_plain_hits() const override { return stall_in_plain_hits_; }

  void pass_gap(std::uint32_t gap) override;
  bool tick_due() const override { return timer_.outputs().tick_due; }
  void take_tick() override;

  std::uint64_t access_memory(const MemoryRequest& request) override;
  void flush_frame(Frame frame, bool drop) override;
  void fence(const Fence& fence) override;
  void write_tlb(const TlbWrite& entry) override;
  TrackerReply command(const TrackerCommand& command) override;

  void start_disk(const DiskRequest& request) override { disk_.submit(request, now_++); }
  bool disk_interrupt() const override { return disk_.interrupt_at() <= now_; }
  void await_disk() override;
  void acknowledge_disk() override;

  HardwareTraffic traffic() const override { return traffic_; }
  HardwareView view() override;

 protected:
  SplitTlb first_level_;
  std::optional<L2Tlb> l2_tlb_;
  std::optional<WalkCache> walk_cache_;

 private:
  bool has_caches() const { return config_.caches.has_caches(); }
  template <bool kCached, class AnyTracker>
  [[gnu::flatten, gnu::noinline]] std::size_t run_hits_through(AnyTracker& tracker,
                                                               const Reference* first,
                                                               std::size_t most);
  Refill ask_second_level(L2Tlb& l2_tlb, VirtualAddress address, Access access,
                          bool first_level_hit);
  Refill walk(VirtualAddress address, Access access);
  std::uint64_t access_table(const MemoryRequest& request);
  void elapse(std::uint32_t amount);
  Cycles write_stamps(Cycles start);

  HardwareConfig config_;
  Timer timer_;
  std::unique_ptr<Tracker> tracker_;
  LruStamps* stamps_;  // the same, if it is of that class
  Memory memory_;
  CacheHierarchy caches_;
  Disk disk_;
  PhysicalAddress stamp_base_;

  RecentHits recent_hits_;
  Context context_;
  EntryRequest written_;  // by software, for the next translation
  Cycles now_ = 0;
  Cycles lookup_cycles_ = 0;
  Cycles stall_in_plain_hits_ = 0;
  bool l2_tlb_hit_ = false;
  Cycles translated_at_ = 0;  // these four are of the last translation that did not fault
  VirtualAddress vaddr_{};
  PhysicalAddress address_{};
  Access access_{};
  HardwareTraffic traffic_;
};

}  // namespace pagewave
