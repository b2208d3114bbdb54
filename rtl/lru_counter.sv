// The LRU counter. It counts retired references, and a stamp is a window onto its bits.
module lru_counter #(
    parameter int Bits  = 64,  // of a stamp
    parameter int Shift = 0    // low bits that a stamp leaves out
) (
    input  logic            clk_i,
    input  logic            rst_ni,   // synchronous, active low
    input  logic            touch_i,  // a reference retires; it takes now_o as it is in this cycle
    output logic [Bits-1:0] now_o     // the next reference's stamp
);

  localparam int Width = Bits + Shift > 64 ? 64 : Bits + Shift;

  logic [Width-1:0] references_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) references_q <= '0;
    else if (touch_i) references_q <= references_q + 1'b1;
  end

  assign now_o = Bits'(references_q >> Shift);

endmodule
