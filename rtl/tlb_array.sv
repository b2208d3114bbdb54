// The entries of a TLB of any level, and the rules for finding, filling and fencing them.
// Model: hw/tlb/tlb_array.h.
module tlb_array #(
    parameter int          Levels      = 4,
    parameter int          OffsetBits  = 12,
    parameter int          Sets        = 1,
    parameter int          Ways        = 4,
    parameter int          Policy      = pagewave_pkg::TlbLru,
    parameter logic [31:0] Seed        = 1,
    parameter logic [63:0] IndexStarts = 0,   // see walker.sv
    parameter int          LeafBits    = 49,  // what an entry keeps of a PTE
    parameter int          InRam       = 0,   // 1 keeps the entries in a register file
    parameter int          TagsInSram  = 0,   // 1 in SRAM; vaddr_i must then come a cycle early
    parameter int          OnDemand    = 0,   // 1 finds a match only with use_i or fill_i
    // Derived: do not set
    parameter bit          Own         = IndexStarts != 0,
    parameter int          IndexBits   = Levels == 2 ? 10 : 9,
    parameter int          PageBits    = Own ? 32'(IndexStarts[8*Levels+:8]) : Levels * IndexBits,
    parameter int          LevelBits   = Levels > 1 ? $clog2(Levels) : 1
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,            // synchronous, active low
    // The outputs follow these two within the cycle
    input  logic [63:0]          vaddr_i,           // to look up, and to fill with
    input  logic [15:0]          asid_i,            // likewise
    output logic [PageBits-1:0]  page_o,            // of vaddr_i
    output logic                 canonical_o,       // no other address matches
    output logic                 match_o,           // an entry translates it
    output logic [15:0]          slot_o,            // that entry, or else the one to fill
    output logic [LevelBits-1:0] level_o,           // of that entry
    output logic [LeafBits-1:0]  leaf_o,            // likewise
    input  logic                 use_i,             // a match moves the replacement order
    input  logic                 fill_i,            // overwrite slot_o with these three:
    input  logic                 fill_global_i,     // it belongs to every ASID
    input  logic [LevelBits-1:0] fill_level_i,      // above 0 for a superpage
    input  logic [LeafBits-1:0]  fill_leaf_i,       // to keep
    // A fence: see tlb.sv
    input  logic                 fence_valid_i,
    input  logic                 fence_by_vaddr_i,
    input  logic [63:0]          fence_vaddr_i,
    input  logic                 fence_by_asid_i,
    input  logic [15:0]          fence_asid_i
);
  localparam int Entries  = Sets * Ways;
  localparam int SetBits  = Sets > 1 ? $clog2(Sets) : 1;
  localparam int WayBits  = Ways > 1 ? $clog2(Ways) : 1;
  localparam int SlotBits = Entries > 1 ? $clog2(Entries) : 1;
  localparam int ModBits  = PageBits > SetBits ? PageBits : SetBits + 1;  // holds Sets too

  logic [PageBits-1:0] fence_page;
  logic fence_canonical, fence;
  logic [Ways-1:0] matching, live;  // in this set
  logic [SetBits-1:0] set;
  logic [WayBits-1:0] matched_way, victim_way, way;
  logic [SlotBits-1:0] slot;

  page_number #(.Levels(Levels), .OffsetBits(OffsetBits), .OwnBits(Own ? PageBits : 0)) u_page (
      .vaddr_i, .page_o, .canonical_o);
  page_number #(.Levels(Levels), .OffsetBits(OffsetBits), .OwnBits(Own ? PageBits : 0)) u_fence_page (
      .vaddr_i(fence_vaddr_i), .page_o(fence_page), .canonical_o(fence_canonical));

  assign fence = fence_valid_i && (fence_canonical || !fence_by_vaddr_i);

  // No `else if`: tools disagree on the names under one, and the proofs use these.
  genvar i;
  generate if (TagsInSram != 0) begin : g_sram
    logic unused_asid;
    assign unused_asid = ^fence_asid_i;
    pagewave_tlb_sram #(
        .Sets(Sets), .Ways(Ways), .IndexStarts(IndexStarts),
        .PageBits(PageBits), .IndexBits(IndexBits), .LevelBits(LevelBits), .LeafBits(LeafBits)
    ) u_sram (
        .set_i(set), .way_i(way), .page_i(page_o), .match_o(matching), .live_o(live),
        .fence_i(fence), .fence_by_set_i(fence_by_vaddr_i),
        .fence_set_i(SetBits'(ModBits'(fence_page) % ModBits'(Sets))), .*);
  end endgenerate
  generate if (TagsInSram == 0 && InRam != 0) begin : g_ram
    tlb_ram #(
        .Sets(Sets), .Ways(Ways), .IndexStarts(IndexStarts),
        .PageBits(PageBits), .IndexBits(IndexBits), .LevelBits(LevelBits), .LeafBits(LeafBits)
    ) u_ram (
        .set_i(set), .slot_i(slot), .page_i(page_o), .match_o(matching), .live_o(live),
        .fence_i(fence), .fence_by_page_i(fence_by_vaddr_i), .fence_page_i(fence_page), .*);
  end endgenerate
  generate if (TagsInSram == 0 && InRam == 0) begin : g_flops
    logic [Entries-1:0] all_matching, all_live;
    logic [LevelBits-1:0] levels[Entries];
    logic [LeafBits-1:0] leaves[Entries];

    for (i = 0; i < Entries; i++) begin : g_entry
      tlb_entry #(
          .PageBits(PageBits), .IndexBits(IndexBits), .LevelBits(LevelBits), .LeafBits(LeafBits),
          .IndexStarts(IndexStarts)
      ) u_entry (
          .clk_i, .rst_ni, .page_i(page_o), .asid_i,
          .match_o(all_matching[i]), .live_o(all_live[i]), .level_o(levels[i]), .leaf_o(leaves[i]),
          .fill_i(fill_i && slot == SlotBits'(i)), .fill_global_i, .fill_level_i, .fill_leaf_i,
          .fence_i(fence), .fence_by_page_i(fence_by_vaddr_i), .fence_page_i(fence_page),
          .fence_by_asid_i, .fence_asid_i
      );
    end

    assign matching = OnDemand == 0 || use_i || fill_i ? all_matching[set*Ways+:Ways] : '0;
    assign live     = all_live[set*Ways+:Ways];
    assign level_o  = levels[slot];
    assign leaf_o   = leaves[slot];
  end endgenerate

  assign set     = SetBits'(ModBits'(page_o) % ModBits'(Sets));
  assign match_o = canonical_o && matching != '0;
  // A fill overwrites the entry that matches, if there is one, so that none is held twice.
  assign way     = match_o ? matched_way : victim_way;
  assign slot    = SlotBits'(set * Ways + 32'(way));
  assign slot_o  = 16'(slot);

  lowest_set #(.Width(Ways)) u_match (.bits_i(matching), .index_o(matched_way));

  tlb_way_chooser #(.Sets(Sets), .Ways(Ways), .Policy(Policy), .Seed(Seed)) u_chooser (
      .clk_i, .rst_ni, .set_i(set), .empty_i(~live),
      .hit_i(use_i && match_o), .hit_way_i(matched_way),
      .fill_i(fill_i && !match_o), .victim_o(victim_way));
endmodule
