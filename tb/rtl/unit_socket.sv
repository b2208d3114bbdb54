// Stands for the TLB and the walker in mmu.sv, and hands their work to a user's translation_unit,
// one thing at a time. It is the bench's glue, and no part of our hardware.
module pagewave_unit_socket #(
    parameter int          Levels      = 4,
    parameter int          OffsetBits  = 12,
    parameter logic [63:0] IndexStarts = 0,
    parameter int          Entries     = 32,
    // Which ports the unit has
    parameter bit          HasWrite    = 1,
    parameter bit          HasHit      = 1,
    parameter bit          HasFlush    = 1,
    parameter bit          HasDrop     = 1,
    parameter bit          HasAsid     = 1,
    parameter bit          HasBusy     = 1
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    // As in tlb.sv
    input  logic        req_valid_i,
    input  logic [63:0] req_vaddr_i,
    input  logic [1:0]  req_access_i,
    output logic        req_ready_o,
    output logic        rsp_valid_o,
    output logic        rsp_fault_o,
    output logic        rsp_hit_o,
    output logic [63:0] rsp_paddr_o,
    input  logic [63:0] ctx_root_i,
    input  logic [15:0] ctx_asid_i,
    input  logic        fence_valid_i,
    input  logic        fence_by_vaddr_i,
    input  logic [63:0] fence_vaddr_i,
    input  logic        fence_by_asid_i,
    input  logic [15:0] fence_asid_i,
    output logic        touch_valid_o,
    output logic [43:0] touch_frame_o,
    // As in mmu.sv
    output logic        pte_req_valid_o,
    output logic [1:0]  pte_req_op_o,
    output logic [63:0] pte_req_addr_o,
    output logic [63:0] pte_req_data_o,
    input  logic        pte_req_ready_i,
    input  logic        pte_rsp_valid_i,
    input  logic [63:0] pte_rsp_data_i,
    // The bench counts a walk from the first request to memory up to the answer.
    output logic        walk_valid_o,
    output logic [63:0] walk_vaddr_o,
    output logic        refill_valid_o
);

  localparam int OwnBits  = IndexStarts != 0 ? 32'(IndexStarts[8*Levels+:8]) : 0;
  localparam int PageBits = OwnBits != 0 ? OwnBits : Levels * (Levels == 2 ? 10 : 9);

  // A wire for each port that a unit can have.

  logic unit_clk, unit_rst, unit_valid, unit_store, unit_flush, unit_drop, unit_write, unit_writable;
  logic unit_done, unit_hit, unit_fault, unit_busy, unit_mem_valid, unit_mem_write, unit_mem_done;
  logic [63:0] unit_vaddr, unit_asid, unit_frame, unit_root, unit_mem_rdata;
  logic [63:0] unit_paddr, unit_mem_addr, unit_mem_wdata;

  // What is owed to the unit, and which of that it gets in this cycle.

  logic pending_q, looking_q, flush_q, drop_q, write_q, resting_q, asked_q, read_q, store_q;
  logic [63:0] drop_vaddr_q, root_q, word_q;
  logic [15:0] drop_asid_q;
  logic accept, is_free, must_flush, flushes, wanted, canonical, answers;
  logic [PageBits-1:0] page;

  page_number #(.Levels(Levels), .OffsetBits(OffsetBits), .OwnBits(OwnBits)) u_page (
      .vaddr_i(accept ? req_vaddr_i : walk_vaddr_o), .page_o(page), .canonical_o(canonical));

  assign req_ready_o = !pending_q && !rsp_valid_o;
  assign accept      = req_valid_i && req_ready_o;
  assign is_free     = !looking_q && !resting_q && !asked_q;
  assign must_flush  = flush_q || (drop_q && !HasDrop) || (!HasAsid && ctx_root_i != root_q);
  assign flushes     = is_free && must_flush;
  assign unit_drop   = is_free && !must_flush && drop_q;
  assign unit_write  = is_free && !must_flush && !drop_q && write_q;
  assign wanted      = looking_q || (is_free && !must_flush && !drop_q && !write_q && (accept || pending_q));
  assign unit_valid  = wanted && canonical;
  assign answers     = wanted && (unit_done || !canonical);

  assign unit_clk   = clk_i;
  assign unit_rst   = rst_ni && !(flushes && !HasFlush);
  assign unit_flush = flushes;
  assign unit_vaddr = unit_drop ? drop_vaddr_q : accept ? req_vaddr_i : walk_vaddr_o;
  assign unit_asid  = {48'b0, unit_drop ? drop_asid_q : ctx_asid_i};
  assign unit_store = unit_valid && (accept ? req_access_i == pagewave_pkg::AccessStore : store_q);
  assign unit_root  = ctx_root_i;

  // A fence of one page can be a drop. An entry that refused a store is dropped too, before the OS's
  // new one is written, so that the unit never holds a page twice.
  logic entry_comes, fences_page, drops;

  assign entry_comes = HasWrite && pte_rsp_valid_i;
  assign fences_page = fence_valid_i && fence_by_vaddr_i && (fence_by_asid_i || !HasAsid);
  assign drops       = fences_page || (entry_comes && rsp_hit_o);

  always_ff @(posedge clk_i) begin
    pending_q <= (accept || pending_q) && !answers;
    looking_q <= wanted && !answers;
    flush_q   <= (flush_q && !flushes) || (fence_valid_i && !fences_page) || (drops && drop_q && !is_free);
    drop_q    <= drops || (drop_q && !is_free);
    write_q   <= !fence_valid_i && (entry_comes || (write_q && !unit_write));
    // busy_o is heard a cycle late, so that it may depend on any input.
    resting_q <= HasBusy && (unit_busy || flushes || unit_drop || unit_write || answers);
    if (flushes) root_q <= ctx_root_i;
    if (accept) {walk_vaddr_o, store_q} <= {req_vaddr_i, req_access_i == pagewave_pkg::AccessStore};
    if (drops) drop_vaddr_q <= fences_page ? fence_vaddr_i : walk_vaddr_o;
    if (drops) drop_asid_q <= fences_page ? fence_asid_i : ctx_asid_i;
    if (entry_comes) begin
      unit_frame    <= 64'(pte_rsp_data_i[53:10]);
      unit_writable <= pte_rsp_data_i[pagewave_pkg::PteW] && pte_rsp_data_i[pagewave_pkg::PteD];
    end
    if (!rst_ni) {pending_q, looking_q, flush_q, drop_q, write_q, resting_q, root_q} <= {5'b0, HasBusy, ctx_root_i};
  end

  // The answer.

  always_ff @(posedge clk_i) begin
    rsp_valid_o <= rst_ni && answers;
    if (answers) begin
      rsp_hit_o   <= canonical && (HasHit ? unit_hit : !(looking_q && read_q));
      rsp_fault_o <= !canonical || unit_fault || (HasWrite && !unit_hit);
      rsp_paddr_o <= unit_paddr;
    end
  end

  assign touch_valid_o  = rsp_valid_o && !rsp_fault_o;
  assign touch_frame_o  = 44'(rsp_paddr_o >> OffsetBits);
  assign walk_valid_o   = pte_req_valid_o;
  assign refill_valid_o = rsp_valid_o;

  // Memory.

  logic asks;

  assign asks = unit_mem_valid && !asked_q;

  always_ff @(posedge clk_i) begin
    asked_q         <= rst_ni && (asks || (asked_q && !pte_rsp_valid_i));
    pte_req_valid_o <= rst_ni && (asks || (pte_req_valid_o && !pte_req_ready_i));
    read_q          <= (looking_q && read_q) || (asks && !unit_mem_write);
    word_q          <= unit_mem_rdata;
    if (asks) begin
      pte_req_op_o   <= unit_mem_write ? pagewave_pkg::MemWrite : pagewave_pkg::MemRead;
      pte_req_addr_o <= unit_mem_addr;
      pte_req_data_o <= unit_mem_write ? unit_mem_wdata : '0;
    end
  end

  assign unit_mem_done  = pte_rsp_valid_i;
  assign unit_mem_rdata = pte_rsp_valid_i ? pte_rsp_data_i : word_q;

  logic unused;
  assign unused = ^{Entries, page, unit_clk, unit_rst, unit_flush, unit_vaddr, unit_asid, unit_store,
                    unit_root, unit_frame, unit_writable, unit_mem_done};

  // pagewave writes the rest: the unit's instance, and the outputs that it lacks.
  assign {unit_done, unit_hit, unit_fault, unit_busy, unit_paddr} = '0;
  assign {unit_mem_valid, unit_mem_write, unit_mem_addr, unit_mem_wdata} = '0;

endmodule
