// The MMU for a real core, for a SystemC platform. It needs every edge of its clock.
#pragma once

#include <memory>

#include "hw/core/core_config.h"
#include "hw/core/core_pins.h"
#include "hw/signals/clocked_module.h"

namespace pagewave {

class CoreMmu;

class CoreMmuModule final : public ClockedModule {
 public:
  Input<FetchRequest> fetch_i{"fetch_i"};
  Input<DataRequest> data_i{"data_i"};
  Input<Csrs> csr_i{"csr_i"};
  Input<FenceRequest> fence_i{"fence_i"};
  Input<bool> mem_req_ready_i{"mem_req_ready_i"};
  Input<BusResponse> mem_rsp_i{"mem_rsp_i"};
  Output<bool> fetch_done_o{"fetch_done_o"};
  Output<bool> data_done_o{"data_done_o"};
  Output<CoreResponse> rsp_o{"rsp_o"};
  Output<bool> fence_ready_o{"fence_ready_o"};
  Output<bool> tick_irq_o{"tick_irq_o"};
  Output<bool> log_irq_o{"log_irq_o"};
  Output<BusRequest> mem_req_o{"mem_req_o"};
  Output<bool> mem_lock_o{"mem_lock_o"};

  CoreMmuModule(const sc_core::sc_module_name& name, const CoreMmuConfig& config);
  ~CoreMmuModule() override;

  // Puts another MMU behind the same pins, while it is idle.
  void refit(const CoreMmuConfig& config);
  const CoreMmu& block() const { return *mmu_; }

 private:
  Cycles on_edge() override;
  void on_reset() override;
  void list_wake_inputs() override {}
  void drive();

  std::unique_ptr<CoreMmu> mmu_;
};

}  // namespace pagewave
