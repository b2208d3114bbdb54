// The MMU: a TLB, a walker, a timer and a tracker, and nothing but wires between them. The TLB may
// be split, a second-level TLB may sit in front of the walker, and a walk cache behind it. Or software
// may do the walker's work. Each port is described in the block that it goes to.
// Model: hw/mmu/mmu_module.h.
module mmu #(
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
    parameter logic [43:0] FirstFrame   = 0,  // of RAM: the tracker's frame 0
    parameter int          UserOnly     = 0,  // 1 hides the supervisor's references from the tracker
    parameter int          NoWalker     = 0   // 1 leaves refills to software
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    // Translation: tlb.sv
    input  logic        req_valid_i,
    input  logic [63:0] req_vaddr_i,
    input  logic [1:0]  req_access_i,
    output logic        req_ready_o,
    output logic        rsp_valid_o,
    output logic        rsp_fault_o,
    output logic        rsp_hit_o,
    output logic [63:0] rsp_paddr_o,
    input  logic        fence_valid_i,  // only while req_ready_o, or a walk may still set R and M
    input  logic        fence_by_vaddr_i,
    input  logic [63:0] fence_vaddr_i,
    input  logic        fence_by_asid_i,
    input  logic [15:0] fence_asid_i,
    // The CPU's state: tlb.sv and walker.sv
    input  logic [63:0] ctx_root_i,
    input  logic [15:0] ctx_asid_i,
    input  logic        ctx_supervisor_i,
    input  logic        ctx_sum_i,
    input  logic        ctx_mxr_i,
    input  logic        ctx_hardware_rm_i,
    // Page tables in memory: walker.sv. With NoWalker nothing is asked, and pte_rsp carries the entry
    // that the OS writes, with its level in the PTE's reserved bits 56 to 54.
    output logic        pte_req_valid_o,
    output logic [1:0]  pte_req_op_o,
    output logic [63:0] pte_req_addr_o,
    output logic [63:0] pte_req_data_o,
    output logic [63:0] pte_req_expect_o,
    input  logic        pte_req_ready_i,
    input  logic        pte_rsp_valid_i,
    input  logic [63:0] pte_rsp_data_i,
    // Virtual time: timer.sv
    input  logic [31:0] tick_period_i,
    input  logic        elapse_valid_i,
    input  logic [31:0] elapse_amount_i,
    output logic        tick_due_o,
    input  logic        tick_take_i,
    // Commands, and stamps in memory: tracker.sv
    input  logic        cmd_valid_i,
    input  logic [2:0]  cmd_op_i,
    input  logic [19:0] cmd_frame_i,
    input  logic [63:0] cmd_data_i,
    output logic        cmd_ready_o,
    output logic        reply_valid_o,
    output logic [63:0] reply_data_o,
    output logic        reply_tie_o,
    input  logic [63:0] stamp_base_i,
    output logic        stamp_req_valid_o,
    output logic [1:0]  stamp_req_op_o,
    output logic [63:0] stamp_req_addr_o,
    output logic [63:0] stamp_req_data_o,
    input  logic        stamp_req_ready_i,
    input  logic        stamp_rsp_valid_i
);

  // `.*` joins each remaining port to the MMU's port of the same name. The bench finds an instance
  // u_NAME by that name, here or in a block g_with_NAME.

  // The first level.

  logic walk_valid, walk_ready, refill_valid, refill_fault, touch_valid;
  logic [63:0] walk_vaddr, refill_pte;
  logic [1:0] walk_access;
  logic [2:0] refill_level;
  logic [43:0] touch_frame;
  logic [15:0] touch_slot;

  generate if (ItlbWays == 0) begin : g_with_tlb
    tlb #(
        .Levels(Levels), .OffsetBits(OffsetBits), .Sets(Sets), .Ways(Ways), .Policy(Policy), .Seed(Seed),
        .IndexStarts(IndexStarts), .Latency(Latency), .TagsInSram(TagsInSram), .Absent(Absent)
    ) u_tlb (
        .touch_valid_o(touch_valid), .touch_frame_o(touch_frame), .touch_slot_o(touch_slot),
        .walk_valid_o(walk_valid), .walk_vaddr_o(walk_vaddr), .walk_access_o(walk_access),
        .walk_ready_i(walk_ready), .refill_valid_i(refill_valid), .refill_fault_i(refill_fault),
        .refill_pte_i(refill_pte), .refill_level_i(refill_level), .*);
  end else begin : g_with_tlb
    split_tlb #(
        .Levels(Levels), .OffsetBits(OffsetBits), .Sets(Sets), .Ways(Ways), .Policy(Policy), .Seed(Seed),
        .IndexStarts(IndexStarts), .Latency(Latency), .TagsInSram(TagsInSram),
        .ItlbSets(ItlbSets), .ItlbWays(ItlbWays)
    ) u_tlb (
        .touch_valid_o(touch_valid), .touch_frame_o(touch_frame), .touch_slot_o(touch_slot),
        .walk_valid_o(walk_valid), .walk_vaddr_o(walk_vaddr), .walk_access_o(walk_access),
        .walk_ready_i(walk_ready), .refill_valid_i(refill_valid), .refill_fault_i(refill_fault),
        .refill_pte_i(refill_pte), .refill_level_i(refill_level), .*);
  end endgenerate

  // The second level, or wires: what the walker is asked, and what it answers.

  logic asked_valid, asked_ready, walked_valid, walked_fault;
  logic [63:0] asked_vaddr, walked_pte;
  logic [1:0] asked_access;
  logic [2:0] walked_level;

  generate if (L2Ways != 0) begin : g_with_l2_tlb
    logic unused_hit;  // the bench reads it inside
    l2_tlb #(
        .Levels(Levels), .OffsetBits(OffsetBits), .Sets(L2Sets), .Ways(L2Ways), .Policy(Policy),
        .Seed(Seed), .IndexStarts(IndexStarts), .Latency(L2Latency), .TagsInSram(L2TagsInSram)
    ) u_l2_tlb (
        .miss_valid_i(walk_valid), .miss_vaddr_i(walk_vaddr), .miss_access_i(walk_access),
        .miss_ready_o(walk_ready), .answer_valid_o(refill_valid), .answer_fault_o(refill_fault),
        .answer_pte_o(refill_pte), .answer_level_o(refill_level),
        .hit_o(unused_hit), .rsp_valid_i(rsp_valid_o), .rsp_hit_i(rsp_hit_o),
        .walk_valid_o(asked_valid), .walk_vaddr_o(asked_vaddr), .walk_access_o(asked_access),
        .walk_ready_i(asked_ready), .refill_valid_i(walked_valid), .refill_fault_i(walked_fault),
        .refill_pte_i(walked_pte), .refill_level_i(walked_level), .*);
  end else begin : g_no_l2_tlb
    logic unused;
    assign unused = ^{L2Sets, L2Latency, L2TagsInSram};
    assign {asked_valid, asked_vaddr, asked_access} = {walk_valid, walk_vaddr, walk_access};
    assign {walk_ready, refill_valid, refill_fault} = {asked_ready, walked_valid, walked_fault};
    assign {refill_pte, refill_level}               = {walked_pte, walked_level};
  end endgenerate

  // The walker, and its way to memory.

  logic table_valid, table_ready, word_valid;
  logic [1:0] table_op;
  logic [63:0] table_addr, table_data, table_expect, word;

  generate if (NoWalker == 0) begin : g_with_walker
    walker #(
        .Levels(Levels), .OffsetBits(OffsetBits), .IndexStarts(IndexStarts), .PteBytes(PteBytes)
    ) u_walker (
        .walk_valid_i(asked_valid), .walk_vaddr_i(asked_vaddr), .walk_access_i(asked_access),
        .walk_ready_o(asked_ready), .refill_valid_o(walked_valid), .refill_fault_o(walked_fault),
        .refill_pte_o(walked_pte), .refill_level_o(walked_level),
        .pte_req_valid_o(table_valid), .pte_req_op_o(table_op), .pte_req_addr_o(table_addr),
        .pte_req_data_o(table_data), .pte_req_expect_o(table_expect), .pte_req_ready_i(table_ready),
        .pte_rsp_valid_i(word_valid), .pte_rsp_data_i(word), .*);
  end else begin : g_with_walker
    logic unused;
    assign unused = ^{asked_vaddr, asked_access, ctx_root_i, ctx_hardware_rm_i, table_ready, word, PteBytes};
    assign {table_valid, table_op, table_addr, table_data, table_expect} = '0;
    pagewave_refill u_walker (
        .walk_valid_i(asked_valid), .walk_ready_o(asked_ready), .rsp_valid_i(rsp_valid_o),
        .refill_valid_o(walked_valid), .refill_fault_o(walked_fault),
        .refill_pte_o(walked_pte), .refill_level_o(walked_level),
        .entry_valid_i(word_valid), .entry_pte_i(64'(word[53:0])), .entry_level_i(word[56:54]), .*);
  end endgenerate

  generate if (WalkCache != 0) begin : g_with_walk_cache
    logic unused_hit;
    walk_cache #(.Entries(WalkCache)) u_walk_cache (
        .req_valid_i(table_valid), .req_op_i(table_op), .req_addr_i(table_addr), .req_data_i(table_data),
        .req_expect_i(table_expect), .req_ready_o(table_ready), .rsp_valid_o(word_valid),
        .rsp_data_o(word), .hit_o(unused_hit), .*);
  end else begin : g_no_walk_cache
    assign {pte_req_valid_o, pte_req_op_o, pte_req_addr_o} = {table_valid, table_op, table_addr};
    assign {pte_req_data_o, pte_req_expect_o}              = {table_data, table_expect};
    assign {table_ready, word_valid, word} = {pte_req_ready_i, pte_rsp_valid_i, pte_rsp_data_i};
  end endgenerate

  // The timer and the tracker.

  logic store_q;  // the reference that is being translated is a store

  always_ff @(posedge clk_i) begin
    if (req_valid_i && req_ready_o) store_q <= req_access_i == pagewave_pkg::AccessStore;
  end

  timer u_timer (.*);

  tracker #(
      .Kind(Kind), .Frames(Frames), .Bits(Bits), .Shift(Shift), .Load(Load), .UseR(UseR), .Depth(Depth),
      .Search(Search), .Greatest(Greatest), .TlbEntries(Sets * Ways + ItlbSets * ItlbWays),
      .Socket(Socket), .Sram(Sram), .CanPause(CanPause)
  ) u_tracker (
      .touch_valid_i(touch_valid && !(UserOnly != 0 && ctx_supervisor_i)),
      .touch_frame_i(touch_frame - FirstFrame), .touch_slot_i(touch_slot),
      .touch_store_i(Socket != 0 && store_q), .*);

endmodule
