#include "tb/board/core_board.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "hw/core/core_wires.h"
#include "tb/board/model_samples.h"
#include "tb/rtl/comparison.h"
#include "tb/rtl/core_design.h"
#include "tb/rtl/rtl_blocks.h"
#include "tb/rtl/rtl_tracer.h"

namespace pagewave {
namespace {

class ModelCoreBoard : public ProbedCoreBoard {
 public:
  MemoryArbiter::Owner owner() const final { return model().arbiter().owner(); }
  MmuSample sample() const final { return sample_of(model().mmu()); }
  Insides look_inside(const CoreInputs& /*in*/) final { return insides_of(model().mmu()); }

 private:
  virtual const CoreMmu& model() const = 0;
};

class PlainCoreBoard final : public ModelCoreBoard {
 public:
  explicit PlainCoreBoard(const CoreMmuConfig& config) : mmu_(config) {}

  CoreOutputs step(const CoreInputs& in) override {
    mmu_.clock(in);
    return mmu_.outputs();
  }
  CoreMmu* lone_model() override { return &mmu_; }

 private:
  const CoreMmu& model() const override { return mmu_; }

  CoreMmu mmu_;
};

class SystemcCoreBoard final : public ModelCoreBoard {
 public:
  explicit SystemcCoreBoard(const CoreMmuConfig& config) : mmu_("pagewave_mmu", config) {
    mmu_.clk_i(clk_);
    mmu_.rst_ni(rst_n_);
    wires_.bind(mmu_);
    edge();
    rst_n_.write(true);
  }

  CoreOutputs step(const CoreInputs& in) override {
    wires_.fetch.write(in.fetch);
    wires_.data.write(in.data);
    wires_.csr.write(in.csr);
    wires_.fence.write(in.fence);
    wires_.mem_req_ready.write(in.mem_req_ready);
    wires_.mem_rsp.write(in.mem_rsp);
    edge();
    return {wires_.fetch_done.read(),  wires_.data_done.read(), wires_.rsp.read(),
            wires_.fence_ready.read(), wires_.tick_irq.read(),  wires_.log_irq.read(),
            wires_.mem_req.read(),     wires_.mem_lock.read()};
  }

 private:
  const CoreMmu& model() const override { return mmu_.block(); }

  void edge() {
    for (const bool level : {false, true}) {
      clk_.write(level);
      sc_core::sc_start(500, sc_core::SC_PS);
    }
  }

  CoreMmuModule mmu_;
  Wire<bool> clk_;
  Wire<bool> rst_n_;
  CoreWires wires_;
};

class RtlCoreBoard final : public ProbedCoreBoard {
 public:
  RtlCoreBoard(const CoreMmuConfig& config, const RtlSources& sources)
      : config_(config.mmu),
        rtl_(sources, core_design(config)),
        inputs_(rtl_, "", "pagewave_mmu", "_i"),
        outputs_(rtl_, "", "pagewave_mmu", "_o"),
        owner_(rtl_.find("pagewave_mmu.u_arbiter", "owner_q")) {
    rtl_.edge(/*in_reset=*/true);
  }

  CoreOutputs step(const CoreInputs& in) override {
    inputs_.write(in);
    rtl_.edge();
    return outputs_.read();
  }

  MemoryArbiter::Owner owner() const override {
    // The RTL has no value for nobody.
    if (owner_.exists()) return static_cast<MemoryArbiter::Owner>(owner_.read() + 1);
    throw InputError(
        "--rtl-dir: the latency of memory depends on who asks, so keep the instance u_arbiter and "
        "its register owner_q.");
  }

  MmuSample sample() const override {
    if (!blocks_) blocks_.emplace(rtl_, "pagewave_mmu.u_mmu", config_, /*has_unit=*/false);
    return {blocks_->driven(), blocks_->internals()};
  }

  Insides look_inside(const CoreInputs& in) override {
    inputs_.write(in);
    return {{}, {}, tracer_.read()};
  }

 private:
  MmuConfig config_;
  RtlInstance rtl_;
  RtlTracer tracer_{rtl_};
  RtlPorts<CoreInputs> inputs_;
  RtlPorts<CoreOutputs> outputs_;
  RtlSignal owner_;
  mutable std::optional<RtlBlocks> blocks_;  // only a waveform needs the instances' names
};

class LockstepCoreBoard final : public ProbedCoreBoard {
 public:
  LockstepCoreBoard(const CoreMmuConfig& config, const RtlSources& sources)
      : rtl_(config, sources), model_(config), comparison_(config.mmu, "pagewave_mmu") {}

  CoreOutputs step(const CoreInputs& in) override {
    if (comparison_.add(cycle_, /*in_reset=*/false, in, expected_, found_))
      comparison_.report(fmt::format("lockstep: first difference in cycle {}", cycle_));
    ++cycle_;
    found_.outputs.pagewave_mmu = rtl_.step(in);
    return expected_.outputs.pagewave_mmu = model_.step(in);
  }

  MemoryArbiter::Owner owner() const override { return model_.owner(); }
  MmuSample sample() const override { return rtl_.sample(); }
  Insides look_inside(const CoreInputs& in) override {
    return {model_.look_inside(in).tlb_entries, {}, rtl_.look_inside(in).traced};
  }

 private:
  RtlCoreBoard rtl_;
  PlainCoreBoard model_;
  Comparison<CoreInputs> comparison_;
  Observed expected_;
  Observed found_;
  Cycles cycle_ = 0;
};

}  // namespace

std::unique_ptr<ProbedCoreBoard> make_core_board(const CoreMmuConfig& config, EngineKind engine,
                                                 bool lockstep, const RtlSources& sources) {
  if (lockstep) return std::make_unique<LockstepCoreBoard>(config, sources);
  if (engine == EngineKind::kRtl) return std::make_unique<RtlCoreBoard>(config, sources);
  if (engine == EngineKind::kFast) return std::make_unique<PlainCoreBoard>(config);
  return std::make_unique<SystemcCoreBoard>(config);
}

}  // namespace pagewave
