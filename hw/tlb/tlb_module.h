#pragma once

#include "hw/signals/clocked_module.h"
#include "hw/tlb/tlb.h"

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

  TlbModule(const sc_core::sc_module_name& name, const TlbConfig& config, const Geometry& geometry)
      : ClockedModule(name), tlb_(config, geometry) {}

  const Tlb& block() const { return tlb_; }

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
    req_ready_o.write(tlb_.outputs().req_ready);
    rsp_o.write(tlb_.outputs().rsp);
    touch_o.write(tlb_.outputs().touch);
    walk_o.write(tlb_.outputs().walk);
  }

  void list_wake_inputs() override {
    wake_on(req_i);
    wake_on(fence_i);
    wake_on(refill_i);
  }

  Tlb tlb_;
};

}  // namespace pagewave
