#pragma once

#include "hw/devices/bus_port.h"
#include "hw/signals/clocked_module.h"

namespace pagewave {

// It needs every edge of its clock.
class BusPortModule final : public ClockedModule {
 public:
  Input<BusRequest> req_i{"req_i"};
  Output<bool> req_ready_o{"req_ready_o"};
  Output<BusResponse> rsp_o{"rsp_o"};

  BusPortModule(const sc_core::sc_module_name& name, BusPort::Serve serve)
      : ClockedModule(name), port_(std::move(serve)) {}

 private:
  Cycles on_edge() override {
    port_.clock(req_i.read());
    rsp_o.write(port_.response());
    return 0;
  }
  void on_reset() override { req_ready_o.write(true); }
  void list_wake_inputs() override {}

  BusPort port_;
};

}  // namespace pagewave
