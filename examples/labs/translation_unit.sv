// Joins course-tlb/tlb.v to pagewave: the skeleton from `pagewave wrap`, filled in.
module translation_unit (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [15:0] vaddr_i,
    output logic [15:0] paddr_o,
    output logic        hit_o,
    input  logic        write_i,
    input  logic [7:0]  frame_i
);

  tlb u_tlb (
      .clk(clk_i),
      .reset(!rst_ni),
      .va(vaddr_i),
      .pa(paddr_o),
      .hit(hit_o),
      .we(write_i),
      .ppn(frame_i)
  );

endmodule
