// The hart, with the pins that CoreMmuModule expects. An instruction spans many cycles, so it runs
// in a thread. That wakes on the falling edge, when the other modules' outputs have settled.
#pragma once

#include <exception>
#include <functional>

#include "hw/hart/hart.h"
#include "hw/hart/pin_port.h"
#include "hw/signals/ports.h"

namespace pagewave {

class HartModule final : public sc_core::sc_module, public PinPort {
 public:
  // Is told of each step, and says whether to take another.
  using GoesOn = std::function<bool(Hart::Event)>;

  sc_core::sc_in<bool> clk_i{"clk_i"};
  Input<bool> rst_ni{"rst_ni"};
  Output<FetchRequest> fetch_o{"fetch_o"};
  Output<DataRequest> data_o{"data_o"};
  Output<Csrs> csr_o{"csr_o"};
  Output<FenceRequest> fence_o{"fence_o"};
  Input<bool> fetch_done_i{"fetch_done_i"};
  Input<bool> data_done_i{"data_done_i"};
  Input<CoreResponse> rsp_i{"rsp_i"};
  Input<bool> fence_ready_i{"fence_ready_i"};
  Input<bool> tick_irq_i{"tick_irq_i"};
  Input<bool> log_irq_i{"log_irq_i"};
  // Only for the listener.
  Input<BusRequest> mem_req_i{"mem_req_i"};
  Input<bool> mem_lock_i{"mem_lock_i"};
  Input<BusResponse> mem_rsp_i{"mem_rsp_i"};

  HartModule(const sc_core::sc_module_name& name, Hart& hart, Timebase& clock);

  // Runs the simulation until `goes_on` says no, or something throws. Call it once.
  void run(GoesOn goes_on);

 private:
  void take_steps();
  void look(CoreInputs& pins, CoreOutputs& seen) override;
  void edge(const CoreInputs& pins) override;

  Hart& hart_;
  GoesOn goes_on_;
  std::exception_ptr failure_;
};

}  // namespace pagewave
