// The TLB: answers a hit after Latency cycles, and sends everything else to the walker.
// Model: hw/tlb/tlb.h.
module tlb #(
    parameter int          Levels      = 4,  // 2 for Sv32 to 5 for Sv57
    parameter int          OffsetBits  = 12,
    parameter int          Sets        = 1,
    parameter int          Ways        = 4,
    parameter int          Policy      = pagewave_pkg::TlbLru,
    parameter logic [31:0] Seed        = 1,
    parameter logic [63:0] IndexStarts = 0,  // see walker.sv
    parameter int          Latency     = 1,  // cycles for a lookup
    parameter int          Absent      = 0,  // 1 keeps nothing, so all requests walk
    parameter int          TagsInSram  = 0   // 1 needs a Latency of 2 or more; see pagewave_tlb_sram.sv
) (
    input  logic        clk_i,
    input  logic        rst_ni,            // synchronous, active low
    // From the CPU
    input  logic        req_valid_i,       // translate an address
    input  logic [63:0] req_vaddr_i,       // the address
    input  logic [1:0]  req_access_i,      // load, store or fetch
    output logic        req_ready_o,       // low during a slow lookup or a walk
    output logic        rsp_valid_o,       // high for one cycle for each request
    output logic        rsp_fault_o,       // a page fault
    output logic        rsp_hit_o,         // the first lookup found an entry
    output logic [63:0] rsp_paddr_o,       // zero on a fault
    input  logic [15:0] ctx_asid_i,        // these four are steady from request to response
    input  logic        ctx_supervisor_i,  // the CPU is in supervisor mode
    input  logic        ctx_sum_i,         // the supervisor may use user pages
    input  logic        ctx_mxr_i,         // loads may read execute-only pages
    input  logic        fence_valid_i,     // sfence.vma; taken in any cycle
    input  logic        fence_by_vaddr_i,  // only entries that translate fence_vaddr_i
    input  logic [63:0] fence_vaddr_i,     // if it is not canonical, nothing is fenced
    input  logic        fence_by_asid_i,   // only fence_asid_i's entries, and no global ones
    input  logic [15:0] fence_asid_i,      // 0 is an ASID like any other
    // To the tracker
    output logic        touch_valid_o,     // with each response that is not a fault
    output logic [43:0] touch_frame_o,     // the frame referenced
    output logic [15:0] touch_slot_o,      // its entry: set * Ways + way
    // To the walker
    output logic        walk_valid_o,      // held until walk_ready_i
    output logic [63:0] walk_vaddr_o,      // the request's
    output logic [1:0]  walk_access_o,     // the request's
    input  logic        walk_ready_i,      // the walker takes the request
    input  logic        refill_valid_i,    // the walk has ended
    input  logic        refill_fault_i,    // in a fault
    input  logic [63:0] refill_pte_i,      // or in this leaf, which permits the access
    input  logic [2:0]  refill_level_i     // at this level
);

  localparam bit Own       = IndexStarts != 0;
  localparam int IndexBits = Levels == 2 ? 10 : 9;
  localparam int PageBits  = Own ? 32'(IndexStarts[8*Levels+:8]) : Levels * IndexBits;
  localparam int FrameBits = !Own && Levels == 2 ? 22 : 44;
  localparam int LevelBits = Levels > 1 ? $clog2(Levels) : 1;
  localparam int LeafBits  = FrameBits + 5;

  typedef enum logic [1:0] {Idle, RequestWalk, AwaitRefill} state_e;
  state_e state_q, state_d;

  // A slow TLB holds the request, and compares its entries in the last cycle of the latency.

  logic idle, accept, lookup;
  logic [1:0] access;

  assign idle   = state_q == Idle;
  assign accept = req_valid_i && req_ready_o;

  generate if (Latency > 1) begin : g_slow
    localparam int WaitBits = $clog2(Latency);
    logic [WaitBits-1:0] left_q;
    always_ff @(posedge clk_i) begin
      if (!rst_ni) left_q <= '0;
      else if (accept) left_q <= WaitBits'(Latency - 1);
      else if (left_q != '0) left_q <= left_q - 1'b1;
    end
    assign {req_ready_o, lookup, access} = {idle && left_q == '0, left_q == 1, walk_access_o};
  end else begin : g_quick
    assign req_ready_o      = idle;
    assign {lookup, access} = {accept, req_access_i};
  end endgenerate

  // The lookup, of the new request when ready and of the waiting one otherwise.

  logic [PageBits-1:0] page;
  logic canonical, held, matched, fill;
  logic [15:0] slot;
  logic [LevelBits-1:0] held_level;
  logic [LeafBits-1:0] held_leaf, refill_leaf;

  // The TLB keeps the PTE's bits and not a verdict, because privilege can change meanwhile.
  assign refill_leaf = {refill_pte_i[10+:FrameBits], refill_pte_i[pagewave_pkg::PteD],
                        refill_pte_i[pagewave_pkg::PteU], refill_pte_i[pagewave_pkg::PteX],
                        refill_pte_i[pagewave_pkg::PteW], refill_pte_i[pagewave_pkg::PteR]};

  tlb_array #(
      .Levels(Levels), .OffsetBits(OffsetBits), .Sets(Sets), .Ways(Ways), .Policy(Policy),
      .Seed(Seed), .IndexStarts(IndexStarts), .LeafBits(LeafBits), .TagsInSram(TagsInSram),
      .OnDemand(1)
  ) u_array (
      .vaddr_i(req_ready_o ? req_vaddr_i : walk_vaddr_o), .asid_i(ctx_asid_i), .page_o(page),
      .canonical_o(canonical), .match_o(held), .slot_o(slot), .level_o(held_level),
      .leaf_o(held_leaf), .use_i(lookup),
      .fill_i(fill), .fill_global_i(refill_pte_i[pagewave_pkg::PteG]),
      .fill_level_i(LevelBits'(refill_level_i)), .fill_leaf_i(refill_leaf),
      .*
  );

  assign matched = Absent == 0 && held;

  // The translation, from the entry that matched or from the refill.

  logic [FrameBits-1:0] leaf_frame, within_superpage;
  logic [LevelBits-1:0] level;
  logic modified, user, executable, writable, readable, permitted;

  assign {leaf_frame, modified, user, executable, writable, readable} =
      idle ? held_leaf : refill_leaf;
  assign level = idle ? held_level : LevelBits'(refill_level_i);
  assign within_superpage = FrameBits'(page) &
      ~({FrameBits{1'b1}} << (Own ? 32'(IndexStarts[8*level+:8]) : IndexBits * level));

  pte_permits u_permits (
      .readable_i(readable), .writable_i(writable), .executable_i(executable), .user_i(user),
      .access_i(access), .supervisor_i(ctx_supervisor_i), .sum_i(ctx_sum_i),
      .mxr_i(ctx_mxr_i), .permitted_o(permitted));

  // The control.

  logic respond, fault, needs_m, stale_q, stale;

  // The first store to a page goes to the walker, or memory would never learn of M.
  assign needs_m = access == pagewave_pkg::AccessStore && !modified;
  // After a fence, the walker may hold a PTE from before the change that the fence announced.
  assign stale   = state_q == AwaitRefill && (stale_q || fence_valid_i);
  assign fill    = Absent == 0 && state_q == AwaitRefill && refill_valid_i && !stale && !refill_fault_i;

  always_comb begin
    state_d = state_q;
    respond = 1'b0;
    fault   = 1'b0;
    case (state_q)
      Idle: if (lookup) begin
        fault   = !canonical || (matched && !permitted);
        respond = fault || (matched && !needs_m);
        if (!respond) state_d = RequestWalk;
      end
      RequestWalk: if (walk_ready_i) state_d = AwaitRefill;
      default: if (refill_valid_i) begin
        fault   = refill_fault_i;
        respond = !stale;
        if (stale) state_d = RequestWalk;
        else state_d = Idle;
      end
    endcase
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) state_q <= Idle;
    else state_q <= state_d;
    stale_q       <= stale;
    rsp_valid_o   <= rst_ni && respond;
    rsp_fault_o   <= fault;
    touch_frame_o <= 44'(FrameBits'(leaf_frame | within_superpage));
    touch_slot_o  <= slot;
    if (lookup) rsp_hit_o <= matched;
    if (accept) begin
      walk_vaddr_o  <= req_vaddr_i;
      walk_access_o <= req_access_i;
    end
  end

  assign walk_valid_o  = state_q == RequestWalk;
  assign touch_valid_o = rsp_valid_o && !rsp_fault_o;
  assign rsp_paddr_o   = rsp_fault_o ? '0 :
                         64'(touch_frame_o) << OffsetBits | walk_vaddr_o & ~({64{1'b1}} << OffsetBits);

  // The walker has checked the other bits, and a page number may be wider than a frame number.
  logic unused_refill;
  assign unused_refill = ^{refill_pte_i, refill_level_i, page};

endmodule
