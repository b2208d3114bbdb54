// The Verilated MMU, in a module with the model's ports.
#pragma once

#include "hw/mmu/mmu_ports.h"
#include "hw/signals/bench_clock.h"
#include "hw/signals/clocked_module.h"
#include "tb/rtl/rtl_tracer.h"

namespace pagewave {

class RtlBlocks;

class RtlMmuModule final : public ClockedModule, public MmuPorts {
 public:
  RtlMmuModule(const sc_core::sc_module_name& name, const RtlSources& sources,
               const MmuConfig& config);
  ~RtlMmuModule() override;

  // The RTL's $time is then this clock's cycle, even if edges are skipped.
  void tell_time_by(const BenchClock& clock) { clock_ = &clock; }

  Observed observe() const;
  MmuSample sample() const;
  Insides look_inside();
  // The cycles of the latest translation that were not its walk.
  Cycles lookup_cycles() const { return lookup_cycles_; }
  // The TLB's entry that gave the response of this cycle.
  TlbSlot touched_slot() const { return static_cast<TlbSlot>(touch_slot_.read()); }
  bool l2_tlb_hit() const;
  std::uint64_t walk_cache_hits() const { return walk_cache_hits_; }

 private:
  Cycles on_edge() override;
  void on_reset() override;
  void list_wake_inputs() override;
  MmuInputs read_inputs() const;
  void apply(MmuInputs in);
  void drive();
  BlockOutputs with_own_pins(BlockOutputs blocks, const MmuOutputs& own) const;
  void follow_requests(const MmuInputs& in);
  bool has_work() const;

  bool has_unit_;  // of the user's
  RtlInstance rtl_;
  RtlTracer tracer_{rtl_};
  const BenchClock* clock_ = nullptr;
  RtlPorts<MmuInputs> inputs_;
  RtlPorts<MmuOutputs> outputs_;
  std::unique_ptr<RtlBlocks> blocks_;
  RtlSignal walk_valid_;
  RtlSignal walk_vaddr_;
  RtlSignal refill_valid_;
  RtlSignal touch_slot_;
  Geometry geometry_;
  unsigned spare_edges_;  // that it gets after its work seems done
  bool can_settle_;

  MmuInputs applied_;
  MmuOutputs out_;
  ContextPins ctx_;
  bool is_store_ = false;
  bool translating_ = false;
  bool walking_ = false;
  bool owes_reply_ = false;
  bool awaits_pte_ = false;
  bool awaits_stamp_ = false;
  unsigned spare_edges_left_ = 0;
  Cycles next_cycle_ = 0;  // after that of its last edge
  Page page_{};            // these four are of the latest translation
  bool has_own_walk_ = false;
  Cycles lookup_cycles_ = 0;
  Cycles walk_cycles_ = 0;
  std::uint64_t walk_cache_hits_ = 0;
};

}  // namespace pagewave
