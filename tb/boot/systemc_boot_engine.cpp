#include "hw/core/core_wires.h"
#include "hw/devices/bus_port_module.h"
#include "hw/hart/hart_module.h"
#include "tb/board/model_samples.h"
#include "tb/boot/boot_engine.h"

namespace pagewave {
namespace {

class SystemcBootEngine final : public sc_core::sc_module, public BootEngine {
 public:
  SystemcBootEngine(const sc_core::sc_module_name& name, const CoreMmuConfig& config,
                    BootWiring wiring)
      : sc_module(name),
        hart_("hart", wiring.hart, wiring.clock),
        mmu_("pagewave_mmu", config),
        bus_("bus", [this, &memory = wiring.memory](const BusRequest& request) {
          return memory.serve(request, owner());
        }) {
    mmu_.clk_i(clk_);
    mmu_.rst_ni(rst_n_);
    wires_.bind(mmu_);

    bus_.clk_i(clk_);
    bus_.rst_ni(rst_n_);
    bus_.req_i(wires_.mem_req);
    bus_.req_ready_o(wires_.mem_req_ready);
    bus_.rsp_o(wires_.mem_rsp);

    hart_.clk_i(clk_);
    hart_.rst_ni(rst_n_);
    hart_.fetch_o(wires_.fetch);
    hart_.data_o(wires_.data);
    hart_.csr_o(wires_.csr);
    hart_.fence_o(wires_.fence);
    hart_.fetch_done_i(wires_.fetch_done);
    hart_.data_done_i(wires_.data_done);
    hart_.rsp_i(wires_.rsp);
    hart_.fence_ready_i(wires_.fence_ready);
    hart_.tick_irq_i(wires_.tick_irq);
    hart_.log_irq_i(wires_.log_irq);
    hart_.mem_req_i(wires_.mem_req);
    hart_.mem_lock_i(wires_.mem_lock);
    hart_.mem_rsp_i(wires_.mem_rsp);
  }

  void run(const GoesOn& goes_on) override {
    sc_core::sc_start(clk_.period());  // one edge in reset
    rst_n_.write(true);
    hart_.run(goes_on);
  }

  PinPort& port() override { return hart_; }
  void refit(const CoreMmuConfig& config) override { mmu_.refit(config); }

  MemoryArbiter::Owner owner() const override { return mmu_.block().arbiter().owner(); }
  MmuSample sample() const override { return sample_of(mmu_.block().mmu()); }
  Insides look_inside() override { return insides_of(mmu_.block().mmu()); }

 private:
  sc_core::sc_clock clk_{"clk", 1, sc_core::SC_NS};
  Wire<bool> rst_n_{"rst_n"};
  CoreWires wires_;
  HartModule hart_;
  CoreMmuModule mmu_;
  BusPortModule bus_;
};

}  // namespace

std::unique_ptr<BootEngine> make_systemc_boot_engine(const CoreMmuConfig& config,
                                                     BootWiring wiring) {
  return std::make_unique<SystemcBootEngine>("board", config, wiring);
}

}  // namespace pagewave
