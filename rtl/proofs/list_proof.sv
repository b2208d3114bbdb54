// The list's search ends within four cycles, at the least recently used candidate.
module list_proof (
    input logic       clk_i,
    input logic       use_i,
    input logic [1:0] frame_i,
    input logic       start_i,
    input logic [3:0] candidates_i
);

  logic rst_n = 1'b0;
  logic searching_q, done, used;
  logic [3:0] candidates_q;
  logic [7:0] ages;
  logic [1:0] victim, oldest, steps_q;
  // Joined to the list's flip-flops by scripts/prove-rtl.
  logic [7:0] older, newer;
  logic [1:0] oldest_end, newest_end;

  // As in tracker.sv, nothing is used from the start of a search to its end.
  assign used = use_i && !start_i && !searching_q;

  lru_list #(.Frames(4)) dut (
      .clk_i, .rst_ni(rst_n), .use_i(used), .frame_i, .searching_i(searching_q),
      .candidates_i(candidates_q), .done_o(done), .victim_o(victim));
  recency_oracle oracle (
      .clk_i, .rst_ni(rst_n), .use_i(used), .frame_i, .candidates_i(candidates_q), .ages_o(ages),
      .victim_o(oldest));

  always_ff @(posedge clk_i) begin
    rst_n       <= 1'b1;
    searching_q <= rst_n && (searching_q ? !done : start_i && candidates_i != 0);
    steps_q     <= searching_q ? steps_q + 1 : 0;
    if (!searching_q) candidates_q <= candidates_i;
  end

  always_comb begin
    if (rst_n && done) assert (victim == oldest);
    if (rst_n && searching_q && steps_q == 3) assert (done);
  end

  // For induction: the ends and the links agree with the true order.
  always_comb if (rst_n) assert (ages[2*oldest_end+:2] == 3 && ages[2*newest_end+:2] == 0);

  for (genvar f = 0; f < 4; f++) begin : g_frame
    always_comb begin
      if (rst_n && f != oldest_end) assert (ages[2*older[2*f+:2]+:2] == ages[2*f+:2] + 1);
      if (rst_n && f != newest_end) assert (ages[2*newer[2*f+:2]+:2] == ages[2*f+:2] - 1);
    end
  end

endmodule
