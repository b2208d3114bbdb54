// The matrix names the least recently used candidate, from any power-up state.
module matrix_proof (
    input logic       clk_i,
    input logic       use_i,
    input logic [1:0] frame_i,
    input logic [3:0] candidates_i
);

  logic rst_n = 1'b0;
  logic [3:0] used_q;
  logic [7:0] ages;
  logic [1:0] victim, oldest;
  logic [15:0] rows;  // joined to the matrix's flip-flops by scripts/prove-rtl

  lru_matrix #(.Frames(4)) dut (.clk_i, .use_i, .frame_i, .candidates_i, .victim_o(victim));
  recency_oracle oracle (
      .clk_i, .rst_ni(rst_n), .use_i, .frame_i, .candidates_i, .ages_o(ages), .victim_o(oldest));

  always_ff @(posedge clk_i) begin
    rst_n  <= 1'b1;
    used_q <= rst_n ? used_q | 4'(use_i) << frame_i : '0;
  end

  always_comb begin
    if (rst_n && candidates_i != 0 && (candidates_i & ~used_q) == 0) assert (victim == oldest);
  end

  // For induction: the row and column of a frame that has been used agree with the true order.
  for (genvar a = 0; a < 4; a++) begin : g_row
    for (genvar b = 0; b < 4; b++) begin : g_column
      always_comb begin
        if (rst_n && a != b && (used_q[a] || used_q[b])) begin
          assert (rows[4*a+b] == (ages[2*a+:2] < ages[2*b+:2]));
        end
        if (rst_n && used_q[a] && !used_q[b]) assert (ages[2*a+:2] < ages[2*b+:2]);
      end
    end
  end

endmodule
