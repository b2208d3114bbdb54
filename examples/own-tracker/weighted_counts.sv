// The twin of weighted.cpp. Its ports are those of rtl/scheme_socket.sv.
module weighted_counts #(
    parameter  int Frames    = 16,
    parameter  int Bits      = 8,  // of a weight
    parameter  int Store     = 4,  // what a store adds
    localparam int FrameBits = Frames > 1 ? $clog2(Frames) : 1
) (
    input  logic                 clk_i,
    input  logic [FrameBits-1:0] frame_i,       // for touch_i, load_i and value_o
    input  logic                 touch_i,       // add to the frame's weight
    input  logic                 store_i,       // add Store, and not 1
    input  logic                 load_i,        // start again from 0
    input  logic                 tick_i,        // halve every weight
    input  logic                 search_i,      // high up to the edge that sees done_o
    input  logic [Frames-1:0]    candidates_i,  // at least one is set
    output logic                 done_o,        // in the last cycle, with these two:
    output logic [FrameBits-1:0] victim_o,      // the lowest frame with the least weight
    output logic                 tie_o,         // another candidate has that weight too
    output logic [63:0]          value_o,       // the weight of frame_i
    output logic [16*64-1:0]     values_o       // those of the first 16 frames
);

  logic [Bits-1:0] weights[Frames];
  logic [Bits:0] sum;
  logic [FrameBits-1:0] searched, unused_best, unused_next;

  assign sum     = {1'b0, weights[frame_i]} + (Bits + 1)'(store_i ? Store : 1);
  assign value_o = 64'(weights[frame_i]);

  for (genvar f = 0; f < Frames; f++) begin : g_frame
    logic [Bits-1:0] weight_q;

    always_ff @(posedge clk_i) begin
      if (tick_i) weight_q <= weight_q >> 1;
      else if (frame_i == FrameBits'(f) && load_i) weight_q <= '0;
      else if (frame_i == FrameBits'(f) && touch_i) weight_q <= sum[Bits] ? '1 : sum[Bits-1:0];
    end
    assign weights[f] = weight_q;
  end

  for (genvar f = 0; f < 16; f++) begin : g_shown
    assign values_o[f*64+:64] = f < Frames ? 64'(weights[f%Frames]) : '0;
  end

  search_serial #(.Frames(Frames), .KeyBits(Bits)) u_search (
      .clk_i, .searching_i(search_i), .candidates_i, .frame_o(searched), .key_i(weights[searched]),
      .best_o(unused_best), .next_frame_o(unused_next), .done_o, .victim_o, .tie_o);

endmodule
