// The handshakes round whichever replacement hardware is fitted: commands in, replies out, and
// stamp writes to memory. Model: hw/tracker/tracker_unit.h.
//
// At most one of a touch, a tick and a command is taken in a cycle. A command waits for
// cmd_ready_o, and the CPU causes no touch or tick without it.
//
// With Sram, a store keeps its array in a synchronous RAM. Its value_o and its write come a cycle
// later, so they take the place of the registers here, and the tracker's pins show the same cycles.
module tracker #(
    parameter int          Kind       = pagewave_pkg::KindStamps,
    parameter int          Frames     = 16,
    parameter int          Bits       = 8,  // of a stamp, aging register, counter or depth
    parameter int          Shift      = 0,  // low bits of the counter that a stamp leaves out
    parameter logic [63:0] Load       = 0,  // a new page's aging register
    parameter int          UseR       = 1,  // an aging score has the reference flop on top
    parameter int          Depth      = 8,  // of the reference window
    parameter int          Search     = pagewave_pkg::SearchSerial,
    parameter int          Greatest   = 1,  // the victim has the greatest score, not the least
    parameter int          TlbEntries = 4,
    parameter int          Socket     = 0,  // in place of Kind: 1 a scheme on chip, 2 one in memory
    parameter int          Sram       = 0,  // 1 for any store that can be SRAM
    parameter int          CanPause   = 0   // OpPause is obeyed
) (
    input  logic        clk_i,
    input  logic        rst_ni,              // synchronous, active low
    // From the TLB and the timer
    input  logic        touch_valid_i,       // a reference retires
    input  logic [43:0] touch_frame_i,       // ignored if it is not below Frames
    input  logic [15:0] touch_slot_i,        // the TLB entry that translated it
    input  logic        tick_take_i,         // a tick
    // From the OS
    input  logic        cmd_valid_i,         // held until cmd_ready_o
    input  logic [2:0]  cmd_op_i,            // a tracker_op_e
    input  logic [19:0] cmd_frame_i,         // below Frames
    input  logic [63:0] cmd_data_i,          // the mask of OpSetMask; the page of OpLoad and OpFlush
    output logic        cmd_ready_o,         // low during a search, a sweep or a stamp write
    output logic        reply_valid_o,       // high for one cycle for each command
    output logic [63:0] reply_data_o,        // a value, the counter or the victim; otherwise 0
    output logic        reply_tie_o,         // another frame had the victim's score
    input  logic [63:0] stamp_base_i,        // the address of frame 0's stamp; steady
    // To memory
    output logic        stamp_req_valid_o,   // held until stamp_req_ready_i
    output logic [1:0]  stamp_req_op_o,      // always a write
    output logic [63:0] stamp_req_addr_o,    // stamp_base_i + 8 * frame
    output logic [63:0] stamp_req_data_o,    // the stamp
    input  logic        stamp_req_ready_i,   // memory takes the request
    input  logic        stamp_rsp_valid_i,   // the write is done
    input  logic        touch_store_i        // with touch_valid_i: the reference is a store
);

  localparam int FrameBits = Frames > 1 ? $clog2(Frames) : 1;
  localparam int SlotBits  = TlbEntries > 1 ? $clog2(TlbEntries) : 1;
  localparam bit Plugged   = Socket != 0;
  localparam bit Writes    = Socket == 2;
  localparam int WordBits  = Writes ? 20 : FrameBits;
  localparam bit Stamped   = Kind == pagewave_pkg::KindPte || Kind == pagewave_pkg::KindTlb;
  localparam bit InMemory  = Stamped || Writes;
  localparam bit OneEach   = Kind == pagewave_pkg::KindStamps || Kind == pagewave_pkg::KindCounters;
  localparam bit Scored    = OneEach || Kind == pagewave_pkg::KindAging || Kind == pagewave_pkg::KindWindow;
  localparam bit Late      = Sram != 0 && (Plugged || (OneEach && Search != pagewave_pkg::SearchTree));
  localparam bit SearchTakesCycles =
      Kind == pagewave_pkg::KindList || ((Scored || Plugged) && Search != pagewave_pkg::SearchOs);

  typedef enum logic [1:0] {Idle, Searching, Write, AwaitWrite} state_e;
  state_e state_q, state, state_d;

  // What happens in this cycle.

  logic command, touch, load, clear, search, searching, flush, flushing_q, paused, busy;
  logic [FrameBits-1:0] frame;

  assign touch       = touch_valid_i && touch_frame_i < 44'(Frames) && !paused;
  assign cmd_ready_o = state == Idle && !busy;
  assign command     = cmd_valid_i && cmd_ready_o;
  assign load        = command && cmd_op_i == pagewave_pkg::OpLoad;
  assign clear       = command && cmd_op_i == pagewave_pkg::OpClearR;
  assign search      = command && cmd_op_i == pagewave_pkg::OpSearch;
  assign searching   = state_q == Searching;
  // A flush asks for the next stamp each time that a write is done.
  assign flush       = (command && cmd_op_i == pagewave_pkg::OpFlush) ||
                       (flushing_q && state_q == AwaitWrite && stamp_rsp_valid_i);
  // An SRAM must start on a search's first frame now.
  assign frame       = touch_valid_i ? FrameBits'(touch_frame_i)
                     : Late && search ? '0 : FrameBits'(cmd_frame_i);

  // Only for a given start, whose TLB is filled by references that must leave no history.
  generate if (CanPause != 0) begin : g_pause
    localparam logic [2:0] OpPause = 3'd7;
    always_ff @(posedge clk_i) begin
      if (!rst_ni) paused <= 1'b0;
      else if (command && cmd_op_i == OpPause) paused <= cmd_data_i[0];
    end
  end else begin : g_no_pause
    assign paused = 1'b0;
  end endgenerate

  // The hardware that keeps the history.

  logic [Frames-1:0] candidates;
  logic [Bits-1:0] now, write_stamp;
  logic [63:0] value;
  logic [FrameBits-1:0] victim;
  logic [WordBits-1:0] write_frame;
  logic done, tie, write;

  frame_mask #(.Frames(Frames)) u_mask (
      .clk_i, .rst_ni, .write_i(command && cmd_op_i == pagewave_pkg::OpSetMask),
      .word_i(cmd_frame_i[19:6]), .data_i(cmd_data_i), .candidates_o(candidates));

  generate if (Kind == pagewave_pkg::KindStamps || Stamped) begin : g_counter
    lru_counter #(.Bits(Bits), .Shift(Shift)) u_counter (.clk_i, .rst_ni, .touch_i(touch), .now_o(now));
  end else if (!Writes) begin : g_no_counter
    assign now = '0;
  end endgenerate

  generate if (Scored) begin : g_scored
    scored_tracker #(
        .Kind(Kind), .Frames(Frames), .Bits(Bits), .Load(Load), .UseR(UseR), .Depth(Depth),
        .Search(Search), .Greatest(Greatest), .Sram(Late ? 1 : 0)
    ) u_scored (
        .clk_i, .rst_ni, .frame_i(frame), .touch_i(touch), .load_i(load),
        .clear_i(clear), .tick_i(tick_take_i), .now_i(now),
        .value_o(value), .searching_i(searching), .candidates_i(candidates),
        .done_o(done), .victim_o(victim), .tie_o(tie));
  end else if (Kind == pagewave_pkg::KindList) begin : g_list
    lru_list #(.Frames(Frames), .Oldest(Greatest)) u_list (
        .clk_i, .rst_ni, .use_i(touch || load), .frame_i(frame), .searching_i(searching),
        .candidates_i(candidates), .done_o(done), .victim_o(victim));
    assign {value, tie} = '0;
  end else if (Kind == pagewave_pkg::KindMatrix) begin : g_matrix
    lru_matrix #(.Frames(Frames), .Oldest(Greatest)) u_matrix (
        .clk_i, .use_i(touch || load), .frame_i(frame), .candidates_i(candidates), .victim_o(victim));
    assign {value, tie} = '0;
    assign done = search;
  end else if (!Plugged) begin : g_nothing_to_search
    assign {value, tie, done, victim} = '0;
  end endgenerate

  generate if (Plugged) begin : g_with_socket
    logic [63:0] data, counter;
    logic [19:0] word;
    logic has_victim, has_word, unused_outputs;

    scheme_socket #(.Frames(Frames), .Sram(Sram)) u_socket (
        .clk_i, .rst_ni, .frame_i(frame), .touch_i(touch), .store_i(touch_store_i), .load_i(load),
        .clear_i(clear), .tick_i(tick_take_i), .value_o(value), .busy_o(busy),
        .search_i(searching), .candidates_i(candidates), .done_o(has_victim), .victim_o(victim), .tie_o(tie),
        .evict_i(flush), .page_i(cmd_data_i),
        .flush_i(flush), .write_o(has_word), .write_word_o(word), .write_data_o(data), .counter_o(counter));

    assign done           = searching && has_victim;
    assign unused_outputs = ^{has_word, word, data, counter};
    if (Writes) begin : g_writes
      assign {write, write_frame, write_stamp, now} = {has_word, word, Bits'(data), Bits'(counter)};
    end
  end else begin : g_no_socket
    assign busy = 1'b0;
  end endgenerate

  generate if (Kind == pagewave_pkg::KindTlb) begin : g_tlb_stamps
    tlb_stamps #(.Frames(Frames), .Bits(Bits), .Entries(TlbEntries)) u_stamps (
        .clk_i, .rst_ni, .frame_i(frame), .slot_i(SlotBits'(touch_slot_i)), .touch_i(touch),
        .load_i(load), .flush_i(flush), .now_i(now),
        .write_o(write), .write_frame_o(write_frame), .write_stamp_o(write_stamp));
  end else if (!Writes) begin : g_pte_stamps
    // The textbook scheme needs nothing but the counter: every stamp goes straight to memory.
    assign write       = Kind == pagewave_pkg::KindPte && (touch || load);
    assign write_frame = frame;
    assign write_stamp = now;
  end endgenerate

  // The control. A late write shows at once: it starts the request, and holds back a reply.

  logic late_write, owes_reply_q, owes_reply, replies_q, reads, reads_q;
  logic [WordBits-1:0] write_frame_q, word_to_write;
  logic [Bits-1:0] write_stamp_q;
  logic [63:0] reply_q;

  assign late_write = Late && write;
  assign owes_reply = owes_reply_q || command || (replies_q && late_write);
  assign reads      = command && cmd_op_i == pagewave_pkg::OpRead;

  always_comb begin
    state = state_q;
    if (late_write) state = Write;
  end

  always_comb begin
    state_d = state;
    case (state)
      Idle:      if (search && SearchTakesCycles) state_d = Searching;
      Searching: if (done) state_d = Idle;
      Write:     if (stamp_req_ready_i) state_d = AwaitWrite;
      default:   if (stamp_rsp_valid_i) state_d = Idle;
    endcase
    if (write && !Late) state_d = Write;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) state_q <= Idle;
    else state_q <= state_d;
    owes_reply_q <= rst_ni && owes_reply && state_d != Idle;
    replies_q    <= rst_ni && owes_reply && state_d == Idle;
    reply_tie_o  <= done && tie;
    reads_q      <= reads;
    if (cmd_ready_o) flushing_q <= flush;
    if (write) {write_frame_q, write_stamp_q} <= {write_frame, write_stamp};

    if (done) reply_q <= 64'(victim);
    else if (reads && !Late) reply_q <= value;
    else if (command && cmd_op_i == pagewave_pkg::OpReadCounter) reply_q <= 64'(now);
    else reply_q <= '0;
  end

  assign reply_valid_o     = replies_q && !late_write;
  assign reply_data_o      = Late && reads_q ? value : reply_q;
  assign word_to_write     = late_write ? write_frame : write_frame_q;
  assign stamp_req_valid_o = InMemory && state == Write;
  assign stamp_req_op_o    = pagewave_pkg::MemWrite;
  assign stamp_req_addr_o  = InMemory ? stamp_base_i + 64'({word_to_write, 3'b000}) : '0;
  assign stamp_req_data_o  = late_write ? 64'(write_stamp) : 64'(write_stamp_q);

  // Each of these goes unread with some parameters.
  logic unused;
  assign unused = ^{touch_slot_i, touch_store_i, tick_take_i, cmd_frame_i, candidates, clear, searching,
                    Shift, Load, UseR, Depth, Greatest, SlotBits};

endmodule
