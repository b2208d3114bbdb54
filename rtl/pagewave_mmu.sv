// The MMU for a RISC-V core. The core's fetches, loads and stores go in with virtual addresses,
// and come out of one memory port with physical ones. pagewave's docs/core.md has timing diagrams.
// Model: hw/core/core_mmu.h.
//
//   core ── ports ─┬─ mmu ── PTEs, stamps ──┐
//                  ├─ the access itself ────┴─ arbiter ── memory
//                  └─ registers ── the mmu's tracker and timer
module pagewave_mmu #(
    parameter int          PaddrBits    = 56,  // of the memory port; a higher address is an access fault
    parameter logic [63:0] RamBase      = 64'h8000_0000,  // the tracker's frame 0
    parameter logic [63:0] RegisterBase = 64'h0400_0000,  // the core's accesses to these 128 bytes stay inside
    parameter int          UserOnly     = 0,  // 1: only user mode's references reach tracker and timer
    // Translation: tlb.sv and walker.sv
    parameter int          Levels       = 4,
    parameter int          OffsetBits   = 12,
    parameter int          Sets         = 1,
    parameter int          Ways         = 4,
    parameter int          Policy       = pagewave_pkg::TlbLru,
    parameter logic [31:0] Seed         = 1,
    // The tracker: tracker.sv
    parameter int          Kind         = pagewave_pkg::KindStamps,
    parameter int          Frames       = 16,
    parameter int          Bits         = 8,
    parameter int          Shift        = 0,
    parameter logic [63:0] Load         = 0,
    parameter int          UseR         = 1,
    parameter int          Depth        = 8,
    parameter int          Search       = pagewave_pkg::SearchSerial,
    parameter int          Greatest     = 1,
    // More of translation
    parameter logic [63:0] IndexStarts  = 0,
    parameter int          PteBytes     = 8,
    parameter int          Latency      = 1,
    parameter int          Absent       = 0,
    parameter int          TagsInSram   = 0,
    parameter int          ItlbSets     = 1,
    parameter int          ItlbWays     = 0,  // 0 for no instruction TLB
    parameter int          L2Sets       = 1,
    parameter int          L2Ways       = 0,  // 0 for no second level
    parameter int          L2Latency    = 7,
    parameter int          L2TagsInSram = 0,
    parameter int          WalkCache    = 0,  // its entries
    // More of the tracker
    parameter int          Socket       = 0,
    parameter int          Sram         = 0,
    parameter int          CanPause     = 0,
    // Derived: do not set
    parameter int          Xlen         = Levels == 2 && IndexStarts == 0 ? 32 : 64,
    parameter int          AsidBits     = Xlen == 32 ? 9 : 16
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,             // synchronous, active low
    // Each port holds its request up to and including the cycle of its done. Data goes first.
    input  logic                 fetch_valid_i,
    input  logic                 fetch_cancel_i,     // a pulse will do; fetch_vaddr_i may then change
    input  logic [Xlen-1:0]      fetch_vaddr_i,
    output logic                 fetch_done_o,
    input  logic                 data_valid_i,
    input  logic                 data_cancel_i,      // no longer wanted; a pulse will do
    input  logic [Xlen-1:0]      data_vaddr_i,
    input  logic [1:0]           data_op_i,          // 0 load, 1 store, 2 the load of an AMO
    input  logic [Xlen/8-1:0]    data_strobes_i,     // the bytes of the aligned word
    input  logic [Xlen-1:0]      data_word_i,        // to store, with each byte in its lane
    output logic                 data_done_o,
    // The answer, to either port
    output logic                 rsp_valid_o,        // with fetch_done_o or data_done_o
    output logic                 rsp_cancelled_o,    // the cancel came in time: nothing was done
    output logic                 rsp_fault_o,        // trap, with these two:
    output logic [3:0]           rsp_cause_o,        // for mcause or scause
    output logic [Xlen-1:0]      rsp_value_o,        // for mtval or stval
    output logic [Xlen-1:0]      rsp_word_o,         // the aligned word that was read; otherwise 0
    output logic [PaddrBits-1:0] rsp_paddr_o,        // 0 if there was no translation to use
    output logic                 rsp_hit_o,          // the TLB had the page
    // The core's CSRs, read when a request starts
    input  logic [Xlen-1:0]      csr_satp_i,         // Bare or this MMU's mode; another is an access fault
    input  logic [1:0]           csr_privilege_i,    // 0 user, 1 supervisor, 3 machine
    input  logic                 csr_mprv_i,         // these four are mstatus's
    input  logic [1:0]           csr_mpp_i,
    input  logic                 csr_sum_i,
    input  logic                 csr_mxr_i,
    input  logic                 csr_adue_i,         // menvcfg's: 1 sets R and M (A and D), and 0 faults for them
    // sfence.vma
    input  logic                 fence_valid_i,      // held until fence_ready_o
    input  logic                 fence_by_vaddr_i,   // rs1 is not x0
    input  logic [Xlen-1:0]      fence_vaddr_i,
    input  logic                 fence_by_asid_i,    // rs2 is not x0
    input  logic [AsidBits-1:0]  fence_asid_i,
    output logic                 fence_ready_o,      // no access is under way; it ends on this edge
    // Interrupts, high until the driver has dealt with them
    output logic                 tick_irq_o,
    output logic                 log_irq_o,
    // To memory, one request at a time
    output logic                 mem_req_valid_o,    // held until mem_req_ready_i
    output logic                 mem_req_write_o,
    output logic                 mem_req_fetch_o,    // an instruction
    output logic [PaddrBits-1:0] mem_req_addr_o,     // in bytes, aligned to the word
    output logic [Xlen/8-1:0]    mem_req_strobes_o,  // the bytes to read or write
    output logic [Xlen-1:0]      mem_req_data_o,
    input  logic                 mem_req_ready_i,
    input  logic                 mem_rsp_valid_i,    // at least a cycle later, for writes too
    input  logic [Xlen-1:0]      mem_rsp_data_i,
    input  logic                 mem_rsp_error_i,
    output logic                 mem_lock_o          // R and M are being set: let nobody else write
);

  localparam bit Writes = Kind == pagewave_pkg::KindPte || Kind == pagewave_pkg::KindTlb || Socket == 2;

  // To and from the mmu.
  logic asks, ready, answers, refuses, hit, supervisor, sum, mxr, hardware_rm;
  logic [1:0] access;
  logic [15:0] asid;
  logic [63:0] vaddr, translated, root;
  logic pte_valid, pte_ready, pte_answered, pte_failed, pte_withheld, withhold_ptes;
  logic [1:0] pte_op, unused_stamp_op;
  logic [63:0] pte_addr, pte_data, pte_expect;
  logic [Xlen-1:0] pte_word;
  logic stamp_valid, stamp_ready, stamp_answered, stamp_failed, writes_stamps;
  logic [63:0] stamp_base, stamp_addr, stamp_data;
  logic elapses, tick_due, tick_take, takes_own_tick, cmd_valid, cmd_ready, reply_valid, reply_tie;
  logic [2:0] cmd_op;
  logic [19:0] cmd_frame;
  logic [31:0] tick_period;
  logic [63:0] cmd_data, reply_data;

  // The access itself.
  logic to_memory, to_registers, is_write, is_fetch;
  logic memory_done, memory_error, registers_done, registers_error;
  logic [63:0] paddr;
  logic [6:0] offset;
  logic [Xlen/8-1:0] strobes;
  logic [31:0] register_word;

  // Virtual time is the count of translated references.
  assign elapses = answers && !refuses && tick_period != '0 && !(UserOnly != 0 && supervisor);

  pagewave_ports #(
      .Xlen(Xlen), .PaddrBits(PaddrBits), .RegisterBase(RegisterBase),
      .Mode(IndexStarts != 0 ? 14 : Xlen == 32 ? 1 : Levels + 5)
  ) u_ports (
      .idle_o(fence_ready_o), .may_start_i(ready && cmd_ready && !takes_own_tick && !fence_valid_i),
      .ask_valid_o(asks), .ask_vaddr_o(vaddr), .ask_access_o(access),
      .ctx_root_o(root), .ctx_asid_o(asid), .ctx_supervisor_o(supervisor), .ctx_sum_o(sum),
      .ctx_mxr_o(mxr), .ctx_hardware_rm_o(hardware_rm),
      .answer_valid_i(answers), .answer_fault_i(refuses), .answer_hit_i(hit), .answer_paddr_i(translated),
      .withhold_o(withhold_ptes), .withheld_i(pte_withheld), .walk_failed_i(pte_failed),
      .to_memory_o(to_memory), .to_registers_o(to_registers), .paddr_o(paddr), .offset_o(offset),
      .write_o(is_write), .fetch_o(is_fetch), .strobes_o(strobes),
      .done_i(memory_done || registers_done), .error_i(to_registers ? registers_error : memory_error),
      .word_i(to_registers ? Xlen'(register_word) : mem_rsp_data_i), .*);

  mmu #(
      .Levels(Levels), .OffsetBits(OffsetBits), .Sets(Sets), .Ways(Ways), .Policy(Policy), .Seed(Seed),
      .Kind(Kind), .Frames(Frames), .Bits(Bits), .Shift(Shift), .Load(Load), .UseR(UseR), .Depth(Depth),
      .Search(Search), .Greatest(Greatest), .IndexStarts(IndexStarts), .PteBytes(PteBytes),
      .Latency(Latency), .Absent(Absent), .TagsInSram(TagsInSram), .ItlbSets(ItlbSets), .ItlbWays(ItlbWays),
      .L2Sets(L2Sets), .L2Ways(L2Ways), .L2Latency(L2Latency), .L2TagsInSram(L2TagsInSram),
      .WalkCache(WalkCache), .Socket(Socket), .Sram(Sram), .CanPause(CanPause),
      .FirstFrame(44'(RamBase >> OffsetBits)), .UserOnly(UserOnly)
  ) u_mmu (
      .clk_i, .rst_ni,
      .req_valid_i(asks), .req_vaddr_i(vaddr), .req_access_i(access), .req_ready_o(ready),
      .rsp_valid_o(answers), .rsp_fault_o(refuses), .rsp_hit_o(hit), .rsp_paddr_o(translated),
      .fence_valid_i(fence_valid_i && fence_ready_o), .fence_by_vaddr_i, .fence_vaddr_i(64'(fence_vaddr_i)),
      .fence_by_asid_i, .fence_asid_i(16'(fence_asid_i)),
      .ctx_root_i(root), .ctx_asid_i(asid), .ctx_supervisor_i(supervisor), .ctx_sum_i(sum),
      .ctx_mxr_i(mxr), .ctx_hardware_rm_i(hardware_rm),
      .pte_req_valid_o(pte_valid), .pte_req_op_o(pte_op), .pte_req_addr_o(pte_addr),
      .pte_req_data_o(pte_data), .pte_req_expect_o(pte_expect), .pte_req_ready_i(pte_ready),
      .pte_rsp_valid_i(pte_answered), .pte_rsp_data_i(64'(pte_word)),
      .tick_period_i(tick_period), .elapse_valid_i(elapses), .elapse_amount_i(32'd1),
      .tick_due_o(tick_due), .tick_take_i(tick_take),
      .cmd_valid_i(cmd_valid), .cmd_op_i(cmd_op), .cmd_frame_i(cmd_frame), .cmd_data_i(cmd_data),
      .cmd_ready_o(cmd_ready), .reply_valid_o(reply_valid), .reply_data_o(reply_data), .reply_tie_o(reply_tie),
      .stamp_base_i(stamp_base), .stamp_req_valid_o(stamp_valid), .stamp_req_op_o(unused_stamp_op),
      .stamp_req_addr_o(stamp_addr), .stamp_req_data_o(stamp_data), .stamp_req_ready_i(stamp_ready),
      .stamp_rsp_valid_i(stamp_answered));

  pagewave_arbiter #(.Xlen(Xlen), .PaddrBits(PaddrBits)) u_arbiter (
      .stamp_valid_i(stamp_valid), .stamp_withhold_i(!writes_stamps), .stamp_addr_i(stamp_addr),
      .stamp_data_i(stamp_data), .stamp_ready_o(stamp_ready), .stamp_failed_o(stamp_failed),
      .stamp_answered_o(stamp_answered),
      .pte_valid_i(pte_valid), .pte_withhold_i(withhold_ptes), .pte_marks_i(pte_op != pagewave_pkg::MemRead),
      .pte_addr_i(pte_addr), .pte_data_i(pte_data), .pte_expect_i(pte_expect), .pte_ready_o(pte_ready),
      .pte_withheld_o(pte_withheld), .pte_failed_o(pte_failed), .pte_answered_o(pte_answered),
      .pte_word_o(pte_word),
      .core_valid_i(to_memory), .core_write_i(is_write), .core_fetch_i(is_fetch), .core_addr_i(paddr),
      .core_strobes_i(strobes), .core_data_i(data_word_i), .core_done_o(memory_done),
      .core_error_o(memory_error), .*);

  pagewave_registers #(.Frames(Frames), .Writes(Writes ? 1 : 0)) u_registers (
      .valid_i(to_registers), .write_i(is_write), .offset_i(offset), .word_i(data_word_i[31:0]),
      .is_whole_i(!is_fetch && strobes[3:0] == 4'hf && !(is_write && |(strobes >> 4))),
      .done_o(registers_done), .error_o(registers_error), .word_o(register_word),
      .idle_i(fence_ready_o), .takes_own_tick_o(takes_own_tick),
      .tick_period_o(tick_period), .tick_due_i(tick_due), .tick_take_o(tick_take),
      .cmd_valid_o(cmd_valid), .cmd_op_o(cmd_op), .cmd_frame_o(cmd_frame), .cmd_data_o(cmd_data),
      .cmd_ready_i(cmd_ready), .reply_valid_i(reply_valid), .reply_data_i(reply_data), .reply_tie_i(reply_tie),
      .stamp_base_o(stamp_base), .writes_stamps_o(writes_stamps), .stamp_done_i(stamp_ready),
      .stamp_failed_i(stamp_failed), .*);

endmodule
