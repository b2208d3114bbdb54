// A count of each frame's references since its load. It stops at its maximum.
// Model: hw/tracker/reference_counters.h.
module reference_counters #(
    parameter  int Frames    = 16,
    parameter  int Bits      = 32,
    parameter  int Taps      = 16,  // how many frames values_o shows
    localparam int FrameBits = Frames > 1 ? $clog2(Frames) : 1
) (
    input  logic                 clk_i,
    input  logic [FrameBits-1:0] frame_i,  // for the three ports below
    input  logic                 touch_i,  // count a reference
    input  logic                 load_i,   // start again from 0
    output logic [Bits-1:0]      value_o,  // the count, in the same cycle
    output logic [Taps*Bits-1:0] values_o  // frame 0's in the low bits
);

  logic [Bits-1:0] counts_q[Frames];

  always_ff @(posedge clk_i) begin
    if (load_i || (touch_i && !(&value_o))) counts_q[frame_i] <= load_i ? '0 : value_o + 1'b1;
  end

  assign value_o = counts_q[frame_i];

  for (genvar f = 0; f < Taps; f++) begin : g_tap
    assign values_o[f*Bits+:Bits] = counts_q[f];
  end

endmodule
