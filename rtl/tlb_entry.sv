// One TLB entry, with its comparators for a lookup and for a fence.
module tlb_entry #(
    parameter int PageBits  = 36,
    parameter int IndexBits = 9,   // of the page number, for each level
    parameter int LevelBits = 2,
    parameter int LeafBits  = 49,  // what the TLB keeps of a PTE
    // In place of IndexBits, for a course's own geometry; see walker.sv
    parameter logic [63:0] IndexStarts = 0
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  logic [PageBits-1:0]  page_i,            // to look up, and to fill with
    input  logic [15:0]          asid_i,            // likewise
    output logic                 match_o,           // the entry translates page_i
    output logic                 live_o,            // it is valid, and not being fenced
    output logic [LevelBits-1:0] level_o,           // above 0 for a superpage
    output logic [LeafBits-1:0]  leaf_o,            // as it was filled
    input  logic                 fill_i,            // overwrite the entry
    input  logic                 fill_global_i,     // it belongs to every ASID
    input  logic [LevelBits-1:0] fill_level_i,      // at which the walk found the leaf
    input  logic [LeafBits-1:0]  fill_leaf_i,       // to keep
    input  logic                 fence_i,           // drop the entry if the fence covers it
    input  logic                 fence_by_page_i,   // only if it translates fence_page_i
    input  logic [PageBits-1:0]  fence_page_i,      // any page within a superpage covers it
    input  logic                 fence_by_asid_i,   // only if it is fence_asid_i's, and not global
    input  logic [15:0]          fence_asid_i       // 0 is an ASID like any other
);

  logic valid_q, global_q, covered;
  logic [PageBits-1:0] page_q, compared;
  logic [15:0] asid_q;

  // A superpage ignores the indices below its level.
  assign compared = {PageBits{1'b1}} <<
                    (IndexStarts != 0 ? 32'(IndexStarts[8*level_o+:8]) : IndexBits * level_o);

  assign covered = (!fence_by_page_i || ((page_q ^ fence_page_i) & compared) == '0) &&
                   (!fence_by_asid_i || (asid_q == fence_asid_i && !global_q));

  // A fence beats a lookup in the same cycle.
  assign live_o  = fence_i ? valid_q && !covered : valid_q;
  assign match_o = live_o && ((page_q ^ page_i) & compared) == '0 && (asid_q == asid_i || global_q);

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni && (live_o || fill_i);
    if (fill_i) begin
      page_q   <= page_i;
      asid_q   <= asid_i;
      global_q <= fill_global_i;
      level_o  <= fill_level_i;
      leaf_o   <= fill_leaf_i;
    end
  end

endmodule
