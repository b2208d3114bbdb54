#include "hw/core/core_mmu_module.h"

#include "hw/core/core_mmu.h"

namespace pagewave {

CoreMmuModule::CoreMmuModule(const sc_core::sc_module_name& name, const CoreMmuConfig& config)
    : ClockedModule(name), mmu_(std::make_unique<CoreMmu>(config)) {}

CoreMmuModule::~CoreMmuModule() = default;

void CoreMmuModule::refit(const CoreMmuConfig& config) { *mmu_ = CoreMmu(config); }

Cycles CoreMmuModule::on_edge() {
  mmu_->clock({fetch_i.read(), data_i.read(), csr_i.read(), fence_i.read(), mem_req_ready_i.read(),
               mem_rsp_i.read()});
  drive();
  return 0;
}

void CoreMmuModule::on_reset() {
  mmu_->reset();
  drive();
}

void CoreMmuModule::drive() {
  const CoreOutputs& out = mmu_->outputs();
  fetch_done_o.write(out.fetch_done);
  data_done_o.write(out.data_done);
  rsp_o.write(out.rsp);
  fence_ready_o.write(out.fence_ready);
  tick_irq_o.write(out.tick_irq);
  log_irq_o.write(out.log_irq);
  mem_req_o.write(out.mem_req);
  mem_lock_o.write(out.mem_lock);
}

}  // namespace pagewave
