// Stands where the walker would, when software refills the TLB. A miss is a fault, unless the OS has
// just written an entry; the access that it restarts then takes that entry into the TLB.
// Model: hw/walker/software_refill.h.
module pagewave_refill (
    input  logic        clk_i,
    input  logic        rst_ni,          // synchronous, active low
    // From the TLB, as in walker.sv
    input  logic        walk_valid_i,
    output logic        walk_ready_o,    // always
    output logic        refill_valid_o,  // in the next cycle
    output logic        refill_fault_o,
    output logic [63:0] refill_pte_o,
    output logic [2:0]  refill_level_o,
    input  logic        rsp_valid_i,     // an entry is kept for one translation only
    // From the OS
    input  logic        entry_valid_i,   // for one cycle, between two translations
    input  logic [63:0] entry_pte_i,     // a leaf that permits the access, with its R and M set
    input  logic [2:0]  entry_level_i,   // above 0 for a superpage
    input  logic        fence_valid_i    // drops the entry
);

  logic held_q;
  logic [63:0] pte_q;
  logic [2:0] level_q;

  always_ff @(posedge clk_i) begin
    held_q         <= rst_ni && !fence_valid_i && (entry_valid_i || (held_q && !rsp_valid_i));
    refill_valid_o <= rst_ni && walk_valid_i;
    if (entry_valid_i) {pte_q, level_q} <= {entry_pte_i, entry_level_i};
  end

  assign walk_ready_o                   = 1'b1;
  assign refill_fault_o                 = !held_q;
  assign {refill_pte_o, refill_level_o} = held_q ? {pte_q, level_q} : '0;

endmodule
