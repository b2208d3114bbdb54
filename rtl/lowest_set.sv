// A priority encoder.
module lowest_set #(
    parameter int Width     = 4,
    // Derived: do not set
    parameter int IndexBits = Width > 1 ? $clog2(Width) : 1
) (
    input  logic [Width-1:0]     bits_i,  // any number may be set
    output logic [IndexBits-1:0] index_o  // the lowest that is; 0 if none is
);

  always_comb begin
    index_o = '0;
    if (bits_i != '0) begin  // only spares a simulator the loop
      for (int i = Width - 1; i >= 0; i--) begin
        if (bits_i[i]) index_o = IndexBits'(i);
      end
    end
  end

endmodule
