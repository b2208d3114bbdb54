#pragma once

#include "hw/signals/clocked_module.h"
#include "hw/walker/software_refill.h"

namespace pagewave {

class SoftwareRefillModule final : public ClockedModule {
 public:
  Input<TranslateRequest> walk_i{"walk_i"};
  Output<bool> walk_ready_o{"walk_ready_o"};
  Output<Refill> refill_o{"refill_o"};
  Input<TranslateResponse> rsp_i{"rsp_i"};
  sc_core::sc_port<sc_core::sc_signal_in_if<EntryRequest>> entry_i{"entry_i"};
  Input<FenceRequest> fence_i{"fence_i"};

  explicit SoftwareRefillModule(const sc_core::sc_module_name& name) : ClockedModule(name) {}

  const SoftwareRefill& block() const { return refill_; }

 private:
  Cycles on_edge() override {
    refill_.clock({walk_i.read().valid, rsp_i.read().valid, entry_i->read(), fence_i.read().valid});
    drive();
    return refill_.quiet_edges();
  }

  void on_reset() override {
    refill_.reset();
    drive();
  }

  void drive() {
    walk_ready_o.write(refill_.outputs().walk_ready);
    refill_o.write(refill_.outputs().refill);
  }

  void list_wake_inputs() override {
    wake_on(walk_i);
    wake_on(rsp_i);
    wake_while(entry_i->read().valid);
    wake_on(fence_i);
  }

  SoftwareRefill refill_;
};

}  // namespace pagewave
