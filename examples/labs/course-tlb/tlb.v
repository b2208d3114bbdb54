// A TLB as a first course in digital design sets it: 16-bit addresses, pages of 256 bytes, and eight
// entries that are replaced in turn. It has one mistake, for lab 5 to find.
module tlb (
    input             clk,
    input             reset,  // active high
    input      [15:0] va,
    output     [15:0] pa,
    output reg        hit,
    input             we,     // keep ppn for va's page
    input      [7:0]  ppn
);

  reg [7:0] valid;
  reg [7:0] tags [0:7];
  reg [7:0] frames [0:7];
  reg [2:0] next, found;
  integer i;

  always @* begin
    hit   = 0;
    found = 0;
    for (i = 0; i < 8; i = i + 1) begin
      if (valid[i] && tags[i][6:0] == va[14:8]) begin
        hit   = 1;
        found = i[2:0];
      end
    end
  end

  assign pa = {frames[found], va[7:0]};

  always @(posedge clk) begin
    if (reset) begin
      valid <= 0;
      next  <= 0;
    end else if (we) begin
      valid[next]  <= 1;
      tags[next]   <= va[15:8];
      frames[next] <= ppn;
      next         <= next + 1;
    end
  end

endmodule
