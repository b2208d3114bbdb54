// The TLB as a SystemC module. It only moves values between the pins and the class with the rules.
#pragma once

#include "hw/signals/clocked_module.h"
#include "hw/tlb/split_tlb.h"

namespace pagewave {

class TlbModule final : public ClockedModule {
 public:
  Input<TranslateRequest> req_i{"req_i"};
  Output<bool> req_ready_o{"req_ready_o"};
  Output<TranslateResponse> rsp_o{"rsp_o"};
  Input<ContextPins> ctx_i{"ctx_i"};
  Input<FenceRequest> fence_i{"fence_i"};
  Output<Touch> touch_o{"touch_o"};
  Output<TranslateRequest> walk_o{"walk_o"};
  Input<bool> walk_ready_i{"walk_ready_i"};
  Input<Refill> refill_i{"refill_i"};

  TlbModule(const sc_core::sc_module_name& name, const TlbConfig& config, const Geometry& geometry,
            const std::optional<TlbConfig>& for_fetches = std::nullopt)
      : ClockedModule(name), tlb_(config, for_fetches, geometry) {}

  const Tlb& block() const { return tlb_.data(); }
  const SplitTlb& both_sides() const { return tlb_; }

 private:
  Cycles on_edge() override {
    tlb_.clock({req_i.read(), ctx_i.read(), fence_i.read(), walk_ready_i.read(), refill_i.read()});
    drive();
    return tlb_.quiet_edges();
  }

  void on_reset() override {
    tlb_.reset();
    drive();
  }

  void drive() {
    const Tlb::Outputs& out = tlb_.outputs();
    req_ready_o.write(out.req_ready);
    rsp_o.write(out.rsp);
    touch_o.write(out.touch);
    walk_o.write(out.walk);
  }

  void list_wake_inputs() override {
    wake_on(req_i);
    wake_on(fence_i);
    wake_on(refill_i);
  }

  SplitTlb tlb_;
};

}  // namespace pagewave
