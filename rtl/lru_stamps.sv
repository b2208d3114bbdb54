// A stamp for each frame. With a serial search this is a single-port SRAM.
// Model: hw/tracker/lru_stamps.h.
module lru_stamps #(
    parameter  int Frames    = 16,
    parameter  int Bits      = 64,
    parameter  int Taps      = 16,  // how many frames values_o shows
    localparam int FrameBits = Frames > 1 ? $clog2(Frames) : 1
) (
    input  logic                 clk_i,
    input  logic [FrameBits-1:0] frame_i,  // to write and to read
    input  logic                 write_i,  // the frame is referenced or loaded
    input  logic [Bits-1:0]      now_i,    // the LRU counter
    output logic [Bits-1:0]      value_o,  // the stamp of frame_i, in the same cycle
    output logic [Taps*Bits-1:0] values_o  // frame 0's in the low bits
);

  logic [Bits-1:0] stamps_q[Frames];

  always_ff @(posedge clk_i) if (write_i) stamps_q[frame_i] <= now_i;

  assign value_o = stamps_q[frame_i];

  for (genvar f = 0; f < Taps; f++) begin : g_tap
    assign values_o[f*Bits+:Bits] = stamps_q[f];
  end

endmodule
