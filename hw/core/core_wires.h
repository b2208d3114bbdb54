// One wire for each port of CoreMmuModule.
#pragma once

#include "hw/core/core_mmu_module.h"

namespace pagewave {

struct CoreWires {
  Wire<FetchRequest> fetch;
  Wire<DataRequest> data;
  Wire<Csrs> csr;
  Wire<FenceRequest> fence;
  Wire<bool> mem_req_ready;
  Wire<BusResponse> mem_rsp;
  Wire<bool> fetch_done;
  Wire<bool> data_done;
  Wire<CoreResponse> rsp;
  Wire<bool> fence_ready;
  Wire<bool> tick_irq;
  Wire<bool> log_irq;
  Wire<BusRequest> mem_req;
  Wire<bool> mem_lock;

  void bind(CoreMmuModule& mmu) {
    mmu.fetch_i(fetch);
    mmu.data_i(data);
    mmu.csr_i(csr);
    mmu.fence_i(fence);
    mmu.mem_req_ready_i(mem_req_ready);
    mmu.mem_rsp_i(mem_rsp);
    mmu.fetch_done_o(fetch_done);
    mmu.data_done_o(data_done);
    mmu.rsp_o(rsp);
    mmu.fence_ready_o(fence_ready);
    mmu.tick_irq_o(tick_irq);
    mmu.log_irq_o(log_irq);
    mmu.mem_req_o(mem_req);
    mmu.mem_lock_o(mem_lock);
  }
};

}  // namespace pagewave
