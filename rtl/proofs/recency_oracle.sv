// The true order of four frames, kept the obvious way, for the list's and the matrix's proofs.
module recency_oracle (
    input  logic       clk_i,
    input  logic       rst_ni,        // frame 0 is the oldest, then 1, ...
    input  logic       use_i,
    input  logic [1:0] frame_i,
    input  logic [3:0] candidates_i,
    output logic [7:0] ages_o,        // two bits for each frame; 0 is the newest
    output logic [1:0] victim_o       // the oldest candidate
);

  always_ff @(posedge clk_i) begin
    for (int f = 0; f < 4; f++) begin
      if (!rst_ni) ages_o[2*f+:2] <= 3 - f;
      else if (use_i && frame_i == f) ages_o[2*f+:2] <= 0;
      else if (use_i && ages_o[2*f+:2] < ages_o[2*frame_i+:2]) ages_o[2*f+:2] <= ages_o[2*f+:2] + 1;
    end
  end

  always_comb begin
    victim_o = 0;
    for (int age = 0; age < 4; age++) begin
      for (int f = 0; f < 4; f++) begin
        if (candidates_i[f] && ages_o[2*f+:2] == age) victim_o = f;
      end
    end
  end

  // For induction: no two frames have the same age.
  for (genvar a = 0; a < 4; a++) begin : g_one
    for (genvar b = 0; b < a; b++) begin : g_other
      always_comb if (rst_ni) assert (ages_o[2*a+:2] != ages_o[2*b+:2]);
    end
  end

endmodule
