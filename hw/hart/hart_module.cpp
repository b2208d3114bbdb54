#include "hw/hart/hart_module.h"

namespace pagewave {

HartModule::HartModule(const sc_core::sc_module_name& name, Hart& hart, Timebase& clock)
    : sc_module(name), PinPort(clock), hart_(hart) {
  using SC_CURRENT_USER_MODULE [[maybe_unused]] = HartModule;  // for SystemC 2
  SC_THREAD(take_steps);
  sensitive << clk_i.neg();
  dont_initialize();
  set_stack_size(bit(21));  // the listener runs on it too
  hart_.connect(*this);
}

void HartModule::run(GoesOn goes_on) {
  goes_on_ = std::move(goes_on);
  sc_core::sc_start();
  if (failure_) std::rethrow_exception(failure_);
}

void HartModule::take_steps() {
  while (!rst_ni.read()) wait();
  try {
    for (Hart::Event event{}; goes_on_(event);) event = hart_.step();
  } catch (const std::exception&) {
    failure_ = std::current_exception();  // the kernel would turn it into a report
  }
  sc_core::sc_pause();
}

void HartModule::look(CoreInputs& pins, CoreOutputs& seen) {
  seen = {fetch_done_i.read(), data_done_i.read(), rsp_i.read(),     fence_ready_i.read(),
          tick_irq_i.read(),   log_irq_i.read(),   mem_req_i.read(), mem_lock_i.read()};
  pins.mem_req_ready = true;
  pins.mem_rsp = mem_rsp_i.read();
}

void HartModule::edge(const CoreInputs& pins) {
  fetch_o.write(pins.fetch);
  data_o.write(pins.data);
  csr_o.write(pins.csr);
  fence_o.write(pins.fence);
  wait();
}

}  // namespace pagewave
