// Aging shifts as specified: each frame's next value follows from its last and the command.
module aging_proof (
    input logic       clk_i,
    input logic [1:0] frame_i,
    input logic [2:0] command_i  // 0 touch, 1 load, 2 clear, 3 tick, otherwise nothing
);

  localparam int Frames = 3;
  localparam int Bits   = 4;

  logic [Frames*(Bits+1)-1:0] values;
  logic [Bits:0] value;
  logic started_q = 1'b0;

  aging_registers #(.Frames(Frames), .Bits(Bits), .Load(9), .Taps(Frames)) dut (
      .clk_i, .frame_i, .touch_i(command_i == 0), .load_i(command_i == 1),
      .clear_i(command_i == 2), .tick_i(command_i == 3), .value_o(value), .values_o(values));

  always_ff @(posedge clk_i) started_q <= 1'b1;

  for (genvar f = 0; f < Frames; f++) begin : g_frame
    logic referenced;
    logic [Bits-1:0] history;
    logic [Bits:0] expected_q;

    assign {referenced, history} = values[f*(Bits+1)+:Bits+1];

    always_ff @(posedge clk_i) begin
      expected_q <= {referenced, history};
      if (command_i == 0 && frame_i == f) expected_q <= {1'b1, history};
      if (command_i == 1 && frame_i == f) expected_q <= 9;
      if (command_i == 2 && frame_i == f) expected_q <= {1'b0, history};
      if (command_i == 3) expected_q <= {1'b0, referenced, history[Bits-1:1]};
    end

    always_comb begin
      if (started_q) assert ({referenced, history} == expected_q);
      if (frame_i == f) assert (value == {referenced, history});
    end
  end

endmodule
