// Pseudo-LRU, as caches do it: a binary tree over the frames, with one bit at each node that
// points to the half that was used less recently. That is Frames - 1 bits in all.
module plru_tree #(
    parameter  int Frames    = 16,
    localparam int FrameBits = Frames > 1 ? $clog2(Frames) : 1
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,        // synchronous, active low
    input  logic [FrameBits-1:0] frame_i,       // for touch_i and load_i
    input  logic                 touch_i,       // the frame is referenced
    input  logic                 load_i,        // it holds a new page
    input  logic                 search_i,      // high up to the edge that sees done_o
    input  logic [Frames-1:0]    candidates_i,  // at least one is set
    output logic                 done_o,        // the search has reached a leaf
    output logic [FrameBits-1:0] victim_o       // with done_o
);

  // Node 1 is the root, the halves of node n are 2n and 2n + 1, and frame f is leaf Leaves + f.
  localparam int Leaves = 2 ** FrameBits;

  logic [Leaves-1:0] points_high_q;

  // A use turns every node above the frame away from it.
  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      points_high_q <= '0;
    end else if (touch_i || load_i) begin
      for (int height = 0; height < FrameBits; height++) begin
        points_high_q[FrameBits'({1'b1, frame_i} >> (height + 1))] <= !frame_i[height];
      end
    end
  end

  // A search follows the pointers down, a level a cycle, but never into a half with no candidate.
  logic [2*Leaves-1:0] has_candidate;
  logic [FrameBits:0] node_q;
  logic [FrameBits-1:0] node;
  logic go_high;

  always_comb begin
    has_candidate = {Leaves'(candidates_i), Leaves'(0)};
    for (int n = Leaves - 1; n >= 1; n--) has_candidate[n] = |has_candidate[2*n+:2];
  end

  assign node    = node_q[FrameBits-1:0];
  assign go_high = points_high_q[node] ? has_candidate[{node, 1'b1}] : !has_candidate[{node, 1'b0}];

  always_ff @(posedge clk_i) node_q <= search_i ? {node, go_high} : 1;

  assign done_o   = node_q[FrameBits];
  assign victim_o = node;

endmodule
