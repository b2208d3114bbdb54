// A translation unit that reads the page tables itself: a direct-mapped TLB and a walker for Sv32's two
// levels. It sets R and M, and can forget one page.
module translation_unit #(
    parameter int Entries = 8  // a power of two, from 2; --tlb-entries sets it
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        valid_i,
    input  logic [31:0] vaddr_i,
    input  logic        store_i,
    output logic        done_o,
    output logic [31:0] paddr_o,
    output logic        fault_o,
    input  logic        drop_i,
    input  logic [31:0] root_i,
    output logic        mem_valid_o,
    output logic [31:0] mem_addr_o,
    input  logic        mem_done_i,
    input  logic [31:0] mem_rdata_i,
    output logic        mem_write_o,
    output logic [31:0] mem_wdata_o
);

  localparam int SetBits = $clog2(Entries);
  localparam int Valid = 0, Writable = 2, Referenced = 6, Modified = 7;  // a PTE's bits

  typedef enum logic [2:0] {Look, ReadRoot, ReadLeaf, Mark, Fault} state_e;
  state_e state_q;

  logic [Entries-1:0] valid_q, modified_q;
  logic [19:0] pages_q[Entries], frames_q[Entries];
  logic [31:0] pte_q, table_q, marks;
  logic [SetBits-1:0] set;
  logic hit, fills, unused;

  assign set    = vaddr_i[12+:SetBits];
  assign hit    = valid_q[set] && pages_q[set] == vaddr_i[31:12] && (modified_q[set] || !store_i);
  assign marks  = 32'b1 << Referenced | 32'(store_i) << Modified;
  assign fills  = state_q == Mark && (!mem_valid_o || mem_done_i);
  assign unused = ^{root_i[11:0], table_q[11:0]};

  assign fault_o     = state_q == Fault;
  assign done_o      = fault_o || (state_q == Look && hit);
  assign paddr_o     = {frames_q[set], vaddr_i[11:0]};
  assign mem_write_o = state_q == Mark && mem_wdata_o != pte_q;
  assign mem_valid_o = state_q == ReadRoot || state_q == ReadLeaf || mem_write_o;
  assign mem_wdata_o = pte_q | marks;
  assign mem_addr_o  = state_q == ReadRoot ? {root_i[31:12], vaddr_i[31:22], 2'b00}
                                           : {table_q[31:12], vaddr_i[21:12], 2'b00};

  always_ff @(posedge clk_i) begin
    case (state_q)
      Look: if (valid_i && !hit) state_q <= ReadRoot;
      ReadRoot: if (mem_done_i) begin
        table_q <= mem_rdata_i << 2;
        if (mem_rdata_i[Valid]) state_q <= ReadLeaf;
        else state_q <= Fault;
      end
      ReadLeaf: if (mem_done_i) begin
        pte_q <= mem_rdata_i;
        if (mem_rdata_i[Valid] && (mem_rdata_i[Writable] || !store_i)) state_q <= Mark;
        else state_q <= Fault;
      end
      Mark: if (fills) state_q <= Look;
      default: state_q <= Look;
    endcase
    if (fills) begin
      valid_q[set]    <= 1'b1;
      modified_q[set] <= mem_wdata_o[Modified] && pte_q[Writable];
      pages_q[set]    <= vaddr_i[31:12];
      frames_q[set]   <= pte_q[29:10];
    end
    if (drop_i && pages_q[set] == vaddr_i[31:12]) valid_q[set] <= 1'b0;
    if (!rst_ni) begin
      state_q <= Look;
      valid_q <= '0;
    end
  end

endmodule
