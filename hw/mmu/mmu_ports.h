// The pins of the MMU, shared by the model and by the module that wraps the Verilated RTL.
#pragma once

#include "hw/signals/channels.h"
#include "hw/signals/wire.h"

namespace pagewave {

// One wire for each port.
struct MmuWires {
  Wire<TranslateRequest> req;
  Wire<bool> req_ready;
  Wire<TranslateResponse> rsp;
  Wire<ContextPins> ctx;
  Wire<FenceRequest> fence;

  Wire<MemoryRequest> pte_req;
  Wire<bool> pte_req_ready;
  Wire<MemoryResponse> pte_rsp;

  Wire<std::uint32_t> tick_period;
  Wire<Elapse> elapse;
  Wire<bool> tick_due;
  Wire<bool> tick_take;

  Wire<CommandRequest> cmd;
  Wire<bool> cmd_ready;
  Wire<CommandResponse> reply;
  Wire<std::uint64_t> stamp_base;
  Wire<MemoryRequest> stamp_req;
  Wire<bool> stamp_req_ready;
  Wire<MemoryResponse> stamp_rsp;

  Wire<EntryRequest> entry;
};

struct MmuPorts {
  // Translation
  sc_core::sc_in<TranslateRequest> req_i{"req_i"};
  sc_core::sc_out<bool> req_ready_o{"req_ready_o"};
  sc_core::sc_out<TranslateResponse> rsp_o{"rsp_o"};
  sc_core::sc_in<ContextPins> ctx_i{"ctx_i"};
  sc_core::sc_in<FenceRequest> fence_i{"fence_i"};

  // The walker's memory port
  sc_core::sc_out<MemoryRequest> pte_req_o{"pte_req_o"};
  sc_core::sc_in<bool> pte_req_ready_i{"pte_req_ready_i"};
  sc_core::sc_in<MemoryResponse> pte_rsp_i{"pte_rsp_i"};

  // The timer
  sc_core::sc_in<std::uint32_t> tick_period_i{"tick_period_i"};
  sc_core::sc_in<Elapse> elapse_i{"elapse_i"};
  sc_core::sc_out<bool> tick_due_o{"tick_due_o"};
  sc_core::sc_in<bool> tick_take_i{"tick_take_i"};

  // The tracker and its memory port
  sc_core::sc_in<CommandRequest> cmd_i{"cmd_i"};
  sc_core::sc_out<bool> cmd_ready_o{"cmd_ready_o"};
  sc_core::sc_out<CommandResponse> reply_o{"reply_o"};
  sc_core::sc_in<std::uint64_t> stamp_base_i{"stamp_base_i"};
  sc_core::sc_out<MemoryRequest> stamp_req_o{"stamp_req_o"};
  sc_core::sc_in<bool> stamp_req_ready_i{"stamp_req_ready_i"};
  sc_core::sc_in<MemoryResponse> stamp_rsp_i{"stamp_rsp_i"};

  // Software's refills. It may stay unbound where there is a walker.
  sc_core::sc_port<sc_core::sc_signal_in_if<EntryRequest>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>
      entry_i{"entry_i"};

  void bind_inputs(MmuWires& wires) {
    req_i(wires.req);
    ctx_i(wires.ctx);
    fence_i(wires.fence);
    pte_req_ready_i(wires.pte_req_ready);
    pte_rsp_i(wires.pte_rsp);
    tick_period_i(wires.tick_period);
    elapse_i(wires.elapse);
    tick_take_i(wires.tick_take);
    cmd_i(wires.cmd);
    stamp_base_i(wires.stamp_base);
    stamp_req_ready_i(wires.stamp_req_ready);
    stamp_rsp_i(wires.stamp_rsp);
    entry_i(wires.entry);
  }

  void bind_outputs(MmuWires& wires) {
    req_ready_o(wires.req_ready);
    rsp_o(wires.rsp);
    pte_req_o(wires.pte_req);
    tick_due_o(wires.tick_due);
    cmd_ready_o(wires.cmd_ready);
    reply_o(wires.reply);
    stamp_req_o(wires.stamp_req);
  }
};

}  // namespace pagewave
