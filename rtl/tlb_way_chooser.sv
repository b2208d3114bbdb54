// Chooses the way of a set that a refill overwrites: the lowest empty one, else by the policy.
module tlb_way_chooser #(
    parameter int          Sets    = 1,
    parameter int          Ways    = 4,
    parameter int          Policy  = pagewave_pkg::TlbLru,
    parameter logic [31:0] Seed    = 1,
    // Derived: do not set
    parameter int          SetBits = Sets > 1 ? $clog2(Sets) : 1,
    parameter int          WayBits = Ways > 1 ? $clog2(Ways) : 1
) (
    input  logic               clk_i,
    input  logic               rst_ni,
    input  logic [SetBits-1:0] set_i,      // the set that the other ports speak of
    input  logic [Ways-1:0]    empty_i,    // its ways that hold nothing
    input  logic               hit_i,      // a lookup has matched hit_way_i
    input  logic [WayBits-1:0] hit_way_i,  // meaningless without hit_i
    input  logic               fill_i,     // victim_o is being overwritten
    output logic [WayBits-1:0] victim_o    // always ready
);

  logic used;
  logic [WayBits-1:0] used_way, empty_way, policy_way;

  lowest_set #(.Width(Ways)) u_empty (.bits_i(empty_i), .index_o(empty_way));

  assign victim_o = empty_i != '0 ? empty_way : policy_way;
  // FIFO is LRU that takes no notice of hits.
  assign used     = fill_i || (hit_i && Policy != pagewave_pkg::TlbFifo);
  assign used_way = fill_i ? victim_o : hit_way_i;

  genvar way;
  generate if (Policy == pagewave_pkg::TlbRandom || Ways == 1) begin : g_random
    logic [31:0] xorshift_q, step1, step2;
    logic unused_history;

    assign unused_history = ^{used, used_way, set_i};
    assign step1          = xorshift_q ^ (xorshift_q << 13);
    assign step2          = step1 ^ (step1 >> 17);
    assign policy_way     = WayBits'(32'(xorshift_q[15:0]) % Ways);

    always_ff @(posedge clk_i) begin
      if (!rst_ni) xorshift_q <= Seed;
      else if (fill_i && empty_i == '0) xorshift_q <= step2 ^ (step2 << 5);
    end

  end else if (Policy == pagewave_pkg::TlbPlru) begin : g_tree
    // A heap for each set: node 1 is the root, and a set node points to its higher half.
    logic [Sets*Ways-1:0] trees_q;
    logic [Ways-1:0] tree, tree_d;

    assign tree       = trees_q[set_i*Ways+:Ways];
    // Follow the pointers down. The root's leading 1 is shifted out at the last step.
    always_comb begin
      policy_way = 1;
      for (int depth = 0; depth < WayBits; depth++) begin
        policy_way = WayBits'({policy_way, tree[policy_way]});
      end
    end

    // Each node on the path to the used way comes to point away from it.
    always_comb begin
      tree_d = tree;
      for (int height = 0; height < WayBits; height++) begin
        tree_d[WayBits'({1'b1, used_way} >> (height + 1))] = !used_way[height];
      end
    end

    always_ff @(posedge clk_i) begin
      if (!rst_ni) trees_q <= '0;
      else if (used) trees_q[set_i*Ways+:Ways] <= tree_d;
    end

  end else begin : g_ranks
    // Rank 0 is the newest way of its set, and rank Ways - 1 the oldest.
    logic [Sets*Ways*WayBits-1:0] all_ranks_q;
    logic [Ways*WayBits-1:0] ranks, first_ranks;

    assign ranks = all_ranks_q[set_i*Ways*WayBits+:Ways*WayBits];

    for (way = 0; way < Ways; way++) begin : g_way
      assign first_ranks[way*WayBits+:WayBits] = WayBits'(way);
    end

    always_comb begin
      policy_way = '0;
      for (int i = Ways - 1; i >= 0; i--) begin
        if (ranks[i*WayBits+:WayBits] == WayBits'(Ways - 1)) policy_way = WayBits'(i);
      end
    end

    // The used way becomes the newest, and those that were newer each grow older.
    function automatic logic [Ways*WayBits-1:0] after_use(input logic [Ways*WayBits-1:0] old,
                                                          input logic [WayBits-1:0] used_rank);
      logic [WayBits-1:0] rank;
      for (int i = 0; i < Ways; i++) begin
        rank = old[i*WayBits+:WayBits];
        after_use[i*WayBits+:WayBits] = rank == used_rank ? '0 : rank + WayBits'(rank < used_rank);
      end
    endfunction

    always_ff @(posedge clk_i) begin
      if (!rst_ni) all_ranks_q <= {Sets{first_ranks}};
      else if (used)
        all_ranks_q[set_i*Ways*WayBits+:Ways*WayBits] <= after_use(ranks, ranks[used_way*WayBits+:WayBits]);
    end
  end endgenerate

endmodule
