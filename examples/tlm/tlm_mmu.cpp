// Blocking transport only, with no DMI or debug transport. A write is a store and a read is a load.
// A streaming burst spans only its width, and TLM_IGNORE_COMMAND is no reference.
#include "tlm_mmu.h"

#include <algorithm>
#include <mutex>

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
  const std::lock_guard my_turn(turn_);
  rst_n_.write(false);
  wait(clk.posedge_event());
  rst_n_.write(true);
}

void TlmMmu::fence(const pagewave::Fence& fence) {
  const std::lock_guard my_turn(turn_);
  pulse(wires_.fence, {fence, true});
}

void TlmMmu::tick() {
  const std::lock_guard my_turn(turn_);
  pulse(wires_.tick_take, true);
}

pagewave::TrackerReply TlmMmu::command(const pagewave::TrackerCommand& command) {
  const std::lock_guard my_turn(turn_);
  pulse(wires_.cmd, {command, true});
  await([this] { return wires_.reply.read().valid; });
  return {wires_.reply.read().data, wires_.reply.read().tie};
}

void TlmMmu::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
  // It neither reads nor writes, so it is no reference.
  if (payload.get_command() == tlm::TLM_IGNORE_COMMAND) {
    return payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }
  // A streaming burst goes over the same few addresses again and again.
  const unsigned length = payload.get_data_length();
  const unsigned width = payload.get_streaming_width();
  const unsigned span = width == 0 ? length : std::min(width, length);
  const std::uint64_t address = payload.get_address();
  if (address % geometry_.page_bytes() + span > geometry_.page_bytes()) {
    return payload.set_response_status(tlm::TLM_BURST_ERROR_RESPONSE);
  }
  wait(delay);
  delay = sc_core::SC_ZERO_TIME;

  // Held until the data has moved, so that no fence returns while the frame is still in use.
  const std::lock_guard my_turn(turn_);
  wires_.ctx.write({context_});
  mark_refused_ = false;
  const auto access = payload.is_write() ? pagewave::Access::kStore : pagewave::Access::kLoad;
  pulse(wires_.req, {true, pagewave::VirtualAddress{address}, access});
  await([this] { return wires_.rsp.read().valid; });
  if (mark_refused_) return payload.set_response_status(tlm::TLM_GENERIC_ERROR_RESPONSE);
  if (wires_.rsp.read().fault) return payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);

  payload.set_address(raw(wires_.rsp.read().paddr));
  to_bus->b_transport(payload, delay);
  payload.set_address(address);
  payload.set_dmi_allowed(false);  // a direct pointer would pass by R, M and the tracker
}

void TlmMmu::serve_walker() {
  serve(wires_.pte_req, wires_.pte_req_ready, wires_.pte_rsp, &TlmMmu::access_pte);
}

void TlmMmu::serve_tracker() {
  serve(wires_.stamp_req, wires_.stamp_req_ready, wires_.stamp_rsp, &TlmMmu::access_stamp);
}

void TlmMmu::serve(Wire<pagewave::MemoryRequest>& request, Wire<bool>& ready,
                   Wire<pagewave::MemoryResponse>& response,
                   std::uint64_t (TlmMmu::*perform)(const pagewave::MemoryRequest&)) {
  for (;;) {
    ready.write(true);
    await([&] { return request.read().valid; });
    const pagewave::MemoryRequest taken = request.read();
    ready.write(false);

    response.write({true, (this->*perform)(taken)});
    wait(clk.posedge_event());
    response.write({});
  }
}

// What the bus refuses reads as 0, an invalid PTE, so the walk ends and the TLB keeps nothing.
// TLM has no atomic operation. If another initiator writes page tables, lock the bus round a
// compare-and-write.
std::uint64_t TlmMmu::access_pte(const pagewave::MemoryRequest& request) {
  if (mark_refused_) return 0;
  const unsigned bytes = geometry_.pte_bytes();
  const std::uint64_t before = transfer(tlm::TLM_READ_COMMAND, request.addr, 0, bytes).value_or(0);
  if (request.op == MemoryOp::kCompareAndWrite && before == request.expect) {
    mark_refused_ = !transfer(tlm::TLM_WRITE_COMMAND, request.addr, request.data, bytes);
  }
  return mark_refused_ ? 0 : before;
}

// No access waits for a stamp, so none can carry the error back.
std::uint64_t TlmMmu::access_stamp(const pagewave::MemoryRequest& request) {
  const bool is_read = request.op == MemoryOp::kRead;
  const auto word = transfer(is_read ? tlm::TLM_READ_COMMAND : tlm::TLM_WRITE_COMMAND, request.addr,
                             request.data, pagewave::kStampBytes);
  if (!word) SC_REPORT_ERROR(name(), "the bus refused a stamp. Put `stamps` in RAM.");
  return is_read ? word.value_or(0) : 0;
}

// Nothing if the bus refuses.
std::optional<std::uint64_t> TlmMmu::transfer(tlm::tlm_command command,
                                              pagewave::PhysicalAddress address, std::uint64_t word,
                                              unsigned bytes) {
  tlm::tlm_generic_payload payload;
  payload.set_command(command);
  payload.set_address(raw(address));
  payload.set_data_ptr(reinterpret_cast<unsigned char*>(&word));  // the host is little-endian
  payload.set_data_length(bytes);
  payload.set_streaming_width(bytes);
  sc_core::sc_time delay;
  to_bus->b_transport(payload, delay);
  wait(delay);
  return payload.is_response_ok() ? std::optional(word) : std::nullopt;
}
