// The aging registers in a RAM with one read port and one write port. A row holds Row frames, and
// a tick starts a sweep that shifts one row in each cycle. Model: hw/tracker/aging_sram.cpp.
module aging_sram #(
    parameter int          Frames    = 16,
    parameter int          Bits      = 8,  // of a register
    parameter logic [63:0] Load      = 0,  // a new page's register
    parameter int          UseR      = 1,  // a score has the reference bit on top
    parameter int          Search    = pagewave_pkg::SearchSerial,
    parameter int          Row       = 4,  // a power of two
    parameter int          Sram      = 0,  // see tracker.sv
    // Derived: do not set
    parameter int          FrameBits = Frames > 1 ? $clog2(Frames) : 1
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,        // synchronous, active low
    input  logic [FrameBits-1:0] frame_i,       // for touch_i, load_i, clear_i and value_o
    input  logic                 touch_i,       // set the frame's reference bit
    input  logic                 load_i,        // clear it, and set the register to Load
    input  logic                 clear_i,       // clear it
    input  logic                 tick_i,        // start a sweep
    output logic                 busy_o,        // the sweep has the ports
    input  logic                 search_i,      // high up to the edge that sees done_o
    input  logic [Frames-1:0]    candidates_i,  // at least one is set
    output logic                 done_o,        // in the last cycle, with these two:
    output logic [FrameBits-1:0] victim_o,      // the lowest frame with the least score
    output logic                 tie_o,         // another candidate has that score too
    output logic [63:0]          value_o,       // {reference bit, register} of frame_i
    output logic [16*64-1:0]     values_o       // of the first 16 frames, as the sweep will leave them
);

  localparam int Width   = Bits + 1;
  localparam int KeyBits = UseR != 0 ? Width : Bits;
  localparam int Rows    = (Frames + Row - 1) / Row;
  localparam int RowBits = Rows > 1 ? $clog2(Rows) : 1;
  localparam int Shown   = Frames < 16 ? Rows : (16 + Row - 1) / Row;

  // The sweep.

  logic [RowBits-1:0] swept_q, swept_d;
  logic busy_d;

  assign busy_d  = rst_ni && (tick_i || (busy_o && swept_q != RowBits'(Rows - 1)));
  assign swept_d = busy_o ? swept_q + 1'b1 : '0;

  always_ff @(posedge clk_i) {busy_o, swept_q} <= {busy_d, swept_d};

  // The read. An SRAM is read one step ahead of the sweep and of the search.

  logic [FrameBits-1:0] asked, frame, searched, searched_next;
  logic [RowBits-1:0] read_row, row;
  logic touch, load, clear;

  assign asked    = !search_i ? frame_i : Sram != 0 ? searched_next : searched;
  assign read_row = Sram == 0 ? row : busy_d ? swept_d : RowBits'(32'(asked) / Row);

  pagewave_delay #(.Width(FrameBits + 3), .Sram(Sram)) u_request (
      .clk_i, .rst_ni, .early_i({asked, touch_i, load_i, clear_i}), .late_o({frame, touch, load, clear}));

  // The row goes back with one frame changed, or with all of them shifted.

  logic [Row*Width-1:0] old_row, new_row;
  logic [Shown*Row*Width-1:0] first_rows;
  logic [Width-1:0] value, changed;
  logic [31:0] column;

  assign row     = busy_o ? swept_q : RowBits'(32'(frame) / Row);
  assign column  = 32'(frame) % Row;
  assign value   = old_row[column*Width+:Width];
  assign value_o = 64'(value);
  assign changed = {touch, load ? Bits'(Load) : value[Bits-1:0]};

  genvar c;
  generate for (c = 0; c < Row; c++) begin : g_column
    logic [Width-1:0] kept;
    assign kept = old_row[c*Width+:Width];
    assign new_row[c*Width+:Width] = busy_o ? kept >> 1 : column == c ? changed : kept;
  end endgenerate

  pagewave_ram #(.Words(Rows), .Width(Row * Width), .Sram(Sram), .Shown(Shown), .ShowsWrite(Sram)) u_ram (
      .clk_i, .read_address_i(read_row), .read_data_o(old_row),
      .write_i(busy_o || touch || load || clear), .write_address_i(row), .write_data_i(new_row),
      .shown_o(first_rows));

  generate if (Search == pagewave_pkg::SearchSerial) begin : g_serial
    logic [FrameBits-1:0] unused_best;
    search_serial #(.Frames(Frames), .KeyBits(KeyBits)) u_search (
        .clk_i, .searching_i(search_i), .candidates_i, .frame_o(searched), .key_i(KeyBits'(value)),
        .next_frame_o(searched_next), .best_o(unused_best), .done_o, .victim_o, .tie_o);
  end else begin : g_no_search
    logic unused_candidates;
    assign unused_candidates = ^candidates_i;
    assign {searched, searched_next, done_o, victim_o, tie_o} = '0;
  end endgenerate

  // Only for lockstep and waveforms: synthesis finds it unused.
  genvar f;
  generate for (f = 0; f < 16; f++) begin : g_shown
    localparam int ItsRow = f % Frames / Row;
    logic [63:0] kept;
    assign kept = f < Frames ? 64'(first_rows[f%Frames*Width+:Width]) : '0;
    assign values_o[f*64+:64] = busy_o && $signed(32'(swept_q)) + Sram <= ItsRow ? kept >> 1 : kept;
  end endgenerate

  logic unused_rows;
  assign unused_rows = ^first_rows;

endmodule
