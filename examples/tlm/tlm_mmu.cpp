#include "tlm_mmu.h"

using pagewave::MemoryOp;

TlmMmu::TlmMmu(const sc_core::sc_module_name& name, const pagewave::MmuConfig& config,
               pagewave::PhysicalAddress stamps)
    : sc_module(name), geometry_(config.geometry), mmu_("mmu", config) {
  mmu_.clk_i(clk);
  mmu_.rst_ni(rst_n_);
  mmu_.bind_inputs(wires_);
  mmu_.bind_outputs(wires_);
  wires_.stamp_base.write(raw(stamps));
  from_cpu.register_b_transport(this, &TlmMmu::b_transport);

  using SC_CURRENT_USER_MODULE [[maybe_unused]] = TlmMmu;
  SC_THREAD(serve_walker);
  SC_THREAD(serve_tracker);
}

void TlmMmu::reset() {
  rst_n_.write(false);
  wait(clk.posedge_event());
  rst_n_.write(true);
}

void TlmMmu::fence(const pagewave::Fence& fence) { pulse(wires_.fence, {fence, true}); }

void TlmMmu::tick() { pulse(wires_.tick_take, true); }

pagewave::TrackerReply TlmMmu::command(const pagewave::TrackerCommand& command) {
  pulse(wires_.cmd, {command, true});
  await([this] { return wires_.reply.read().valid; });
  return {wires_.reply.read().data, wires_.reply.read().tie};
}

void TlmMmu::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
  const std::uint64_t address = payload.get_address();
  if (address % geometry_.page_bytes() + payload.get_data_length() > geometry_.page_bytes()) {
    return payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
  }
  wait(delay);
  delay = sc_core::SC_ZERO_TIME;

  const auto access = payload.is_write() ? pagewave::Access::kStore : pagewave::Access::kLoad;
  pulse(wires_.req, {true, pagewave::VirtualAddress{address}, access});
  await([this] { return wires_.rsp.read().valid; });
  if (wires_.rsp.read().fault) return payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);

  payload.set_address(raw(wires_.rsp.read().paddr));
  to_bus->b_transport(payload, delay);
  payload.set_address(address);
  payload.set_dmi_allowed(false);  // a direct pointer would pass by R, M and the tracker
}

void TlmMmu::serve_walker() {
  serve(wires_.pte_req, wires_.pte_req_ready, wires_.pte_rsp, geometry_.pte_bytes());
}

void TlmMmu::serve_tracker() {
  serve(wires_.stamp_req, wires_.stamp_req_ready, wires_.stamp_rsp, pagewave::kStampBytes);
}

// TLM has no atomic operation. If another initiator writes page tables, lock the bus round a
// compare-and-write.
void TlmMmu::serve(Wire<pagewave::MemoryRequest>& request, Wire<bool>& ready,
                   Wire<pagewave::MemoryResponse>& response, unsigned bytes) {
  for (;;) {
    ready.write(true);
    await([&] { return request.read().valid; });
    const pagewave::MemoryRequest taken = request.read();
    ready.write(false);

    const std::uint64_t before =
        taken.op == MemoryOp::kWrite ? 0 : transfer(tlm::TLM_READ_COMMAND, taken.addr, 0, bytes);
    if (taken.op == MemoryOp::kWrite ||
        (taken.op == MemoryOp::kCompareAndWrite && before == taken.expect)) {
      transfer(tlm::TLM_WRITE_COMMAND, taken.addr, taken.data, bytes);
    }
    response.write({true, before});
    wait(clk.posedge_event());
    response.write({});
  }
}

// A read that the bus refuses gives 0: an invalid PTE, and so a page fault.
std::uint64_t TlmMmu::transfer(tlm::tlm_command command, pagewave::PhysicalAddress address,
                               std::uint64_t word, unsigned bytes) {
  tlm::tlm_generic_payload payload;
  payload.set_command(command);
  payload.set_address(raw(address));
  payload.set_data_ptr(reinterpret_cast<unsigned char*>(&word));  // the host is little-endian
  payload.set_data_length(bytes);
  payload.set_streaming_width(bytes);
  sc_core::sc_time delay;
  to_bus->b_transport(payload, delay);
  wait(delay);
  return payload.is_response_ok() ? word : 0;
}
