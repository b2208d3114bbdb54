// Where a scheme plugs into the tracker. Your module has the parameter Frames and any of these
// ports, under these names; it must have clk_i, search_i, done_o and victim_o.
// At most one of touch_i, load_i, evict_i, clear_i, tick_i and search_i is high in a cycle.
module scheme_socket #(
    parameter int Frames    = 16,
    parameter int Sram      = 0,  // see tracker.sv
    // Derived: do not set
    parameter int FrameBits = Frames > 1 ? $clog2(Frames) : 1
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,        // synchronous, active low
    input  logic [FrameBits-1:0] frame_i,       // for touch_i, load_i, evict_i, clear_i and value_o
    input  logic                 touch_i,       // the frame is referenced
    input  logic                 store_i,       // with touch_i: by a store
    input  logic                 load_i,        // the frame holds a new page
    input  logic                 tick_i,        // a tick
    input  logic                 search_i,      // name a victim; high up to the edge that sees done_o
    input  logic [Frames-1:0]    candidates_i,  // those that may be named; at least one is set
    output logic                 done_o,        // in the first cycle of search_i, or any later one
    output logic [FrameBits-1:0] victim_o,      // with done_o
    // Most schemes leave these out.
    output logic                 tie_o,         // with done_o: another candidate was as good
    output logic [63:0]          value_o,       // what is kept for frame_i, in the same cycle
    // For a twin whose model declares a tick_stall.
    output logic                 busy_o,        // from the edge of a tick: nothing more may come
    // For a twin whose history is in memory. It has these in place of a search and of value_o.
    input  logic                 flush_i,       // OpFlush; high again after each write that it causes
    output logic                 write_o,       // with touch_i, load_i or flush_i: write one word
    output logic [19:0]          write_word_o,  // which word
    output logic [63:0]          write_data_o,
    output logic [63:0]          counter_o,     // the reply to OpReadCounter
    input  logic                 clear_i,       // clear the frame's reference flop
    // For a scheme that remembers pages.
    input  logic                 evict_i,       // the frame's page has left
    input  logic [63:0]          page_i         // with load_i and evict_i; the process is in bits 46 up
);

  // The values of the first 16 frames, for lockstep and waveforms. Frame 0's is in the low word.
  logic [16*64-1:0] values_o;

  logic unused;
  assign unused = ^{rst_ni, frame_i, touch_i, store_i, load_i, tick_i, search_i, candidates_i, flush_i,
                    clear_i, evict_i, page_i, values_o, Sram};

  // pagewave writes the rest for the scheme in use: its instance, and 0 for the outputs it lacks.
  aging_sram #(.Frames(Frames), .Sram(Sram)) u_scheme (.*);
  assign {write_o, write_word_o, write_data_o, counter_o} = '0;

endmodule
