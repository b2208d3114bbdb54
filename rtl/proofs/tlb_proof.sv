// No hit after a covering fence. For any one page and ASID: once a fence has covered them, a
// lookup misses until the TLB is refilled by a walk that began after the fence.
module tlb_proof (
    input logic        clk_i,
    input logic [19:0] page_i,  // these two are read once, at reset
    input logic [15:0] asid_i,
    input logic        req_valid_i,
    input logic [63:0] req_vaddr_i,
    input logic [1:0]  req_access_i,
    input logic [18:0] context_i,
    input logic        fence_valid_i,
    input logic        fence_by_vaddr_i,
    input logic [63:0] fence_vaddr_i,
    input logic        fence_by_asid_i,
    input logic [15:0] fence_asid_i,
    input logic        walk_ready_i,
    input logic        refill_i,
    input logic        refill_fault_i,
    input logic [63:0] refill_pte_i,
    input logic        refill_level_i
);

  logic rst_n = 1'b0;
  logic [19:0] page_q;
  logic [15:0] asid_q;
  logic ready, rsp_valid, rsp_hit, walk_valid, walking_q, refill, covers, asks;
  logic fenced_q, walk_is_new_q, any_global_q, must_miss_q;

  tlb #(.Levels(2), .Ways(2)) dut (
      .clk_i, .rst_ni(rst_n), .req_valid_i, .req_vaddr_i, .req_access_i, .req_ready_o(ready),
      .rsp_valid_o(rsp_valid), .rsp_fault_o(), .rsp_hit_o(rsp_hit), .rsp_paddr_o(),
      .ctx_asid_i(context_i[15:0]), .ctx_supervisor_i(context_i[16]), .ctx_sum_i(context_i[17]),
      .ctx_mxr_i(context_i[18]), .fence_valid_i, .fence_by_vaddr_i, .fence_vaddr_i,
      .fence_by_asid_i, .fence_asid_i, .touch_valid_o(), .touch_frame_o(), .touch_slot_o(),
      .walk_valid_o(walk_valid), .walk_vaddr_o(), .walk_access_o(), .walk_ready_i,
      .refill_valid_i(refill), .refill_fault_i, .refill_pte_i, .refill_level_i(3'(refill_level_i)));

  assign refill = walking_q && refill_i;
  assign asks   = req_valid_i && req_vaddr_i[63:12] == page_q && context_i[15:0] == asid_q;
  // A fence by ASID spares global entries, so it is sure to cover only if there can be none.
  assign covers = fence_valid_i && (!fence_by_vaddr_i || fence_vaddr_i[63:12] == page_q) &&
                  (!fence_by_asid_i || (fence_asid_i == asid_q && !any_global_q));

  always_ff @(posedge clk_i) begin
    rst_n <= 1'b1;
    if (refill && refill_pte_i[pagewave_pkg::PteG]) any_global_q <= 1'b1;
    if (refill && walk_is_new_q && !refill_fault_i) fenced_q <= 1'b0;
    if (covers) {fenced_q, walk_is_new_q} <= 2'b10;
    if (refill) walking_q <= 1'b0;
    if (walk_valid && walk_ready_i) {walking_q, walk_is_new_q} <= 2'b11;
    if (ready) must_miss_q <= asks && (fenced_q || covers);
    if (!rst_n) begin
      {page_q, asid_q} <= {page_i, asid_i};
      {fenced_q, walking_q, any_global_q, must_miss_q} <= '0;
    end
  end

  always_comb if (rst_n && rsp_valid && must_miss_q) assert (!rsp_hit);

  // For induction, on flip-flops that scripts/prove-rtl joins to these wires.
  logic [1:0] state, valid, is_global, level;
  logic [39:0] pages;
  logic [31:0] asids;
  logic stale;

  always_comb if (rst_n) begin
    assert (state != 3 && walking_q == (state == 2));
    if (walking_q && !walk_is_new_q) assert (stale);
    if (must_miss_q && !ready) assert (!rsp_hit);
  end

  for (genvar e = 0; e < 2; e++) begin : g_entry
    logic translates;
    assign translates = (asids[16*e+:16] == asid_q || is_global[e]) &&
                        pages[20*e+10+:10] == page_q[19:10] &&
                        (level[e] || pages[20*e+:10] == page_q[9:0]);
    always_comb if (rst_n && valid[e]) assert (!(fenced_q && translates) && (any_global_q || !is_global[e]));
  end

endmodule
