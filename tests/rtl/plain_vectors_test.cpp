#include <fmt/format.h>

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

// As a student would write it, from the vectors' README.
constexpr const char* kPlainBench = R"(
  `include "sizes.vh"
  module bench;
    reg [63:0] tables [0:`VECTORS_WORDS-1], last [0:`VECTORS_WORDS-1], accesses [0:5*`VECTORS_ACCESSES-1];
    reg clk = 0, rst_n = 0, valid = 0, store = 0, missed;
    reg [31:0] vaddr = 0;
    wire [31:0] paddr, address, data;
    wire done, fault, asks, writes;
    wire [31:0] word = (address - `VECTORS_ROOT) / `VECTORS_PTE_BYTES;
    integer n, wrong = 0;
    translation_unit unit(clk, rst_n, valid, vaddr, store, done, paddr, fault, 1'b0, 32'(`VECTORS_ROOT),
                          asks, address, asks, tables[word][31:0], writes, data);
    always #1 clk = !clk;
    always @(posedge clk) if (writes) tables[word] <= data;
    initial begin
      for (n = 0; n < `VECTORS_WORDS; n = n + 1) {tables[n], last[n]} = 0;
      $readmemh("tables.hex", tables);
      $readmemh("final.hex", last);
      $readmemh("accesses.hex", accesses);
      for (n = 0; n < `VECTORS_ACCESSES; n = n + 1) begin
        repeat (2) @(negedge clk) {rst_n, valid} = 2'b10;
        {valid, store, vaddr} = {1'b1, accesses[5*n] == 1, accesses[5*n+1][31:0]};
        @(negedge clk) missed = !done;
        while (!done) @(negedge clk);
        if (fault !== accesses[5*n+3][0] || (!fault && paddr !== accesses[5*n+2][31:0])) wrong++;
        if (!store && missed === accesses[5*n+4][0]) wrong++;
      end
      for (n = 0; n < `VECTORS_WORDS; n = n + 1) if (tables[n] !== last[n]) wrong++;
      $display("%0d wrong", wrong);
      $finish;
    end
  endmodule)";

TEST(RtlPlainVectors, AnyBenchCanHoldADesignToThem) {
  NEEDS_TOOL("iverilog");
  put_file("bench.sv", kPlainBench);
  const auto verdict = [](const std::string& tlb) {
    EXPECT_THAT(output_of("export out --workload zipf:refs=500:pages=30:writes=30 --mode sv32 "
                          "--frames 20 --policy fifo " +
                          tlb),
                Not(HasSubstr("faults 0")));
    return shell(fmt::format("cd out/plain && iverilog -g2012 -o ../../sim ../../bench.sv {} && "
                             "vvp ../../sim",
                             source_path("examples/own-walker/translation_unit.sv")))
        .out;
  };
  EXPECT_THAT(verdict("--tlb-entries 8 --tlb-ways 1"), testing::StartsWith("0 wrong"));
  EXPECT_THAT(verdict("--tlb-entries 8"), testing::ContainsRegex("^[1-9][0-9]* wrong"));
}

TEST(PlainVectors, ServeAGeometryThatNoRealCoreHas) {
  const std::string arguments =
      "export out --refs 1,2w,1,9 --frames 2 --address-bits 16 --page-size 256 --pte-size 2";
  EXPECT_THAT(refusal_of(arguments), HasSubstr("--plain"));
  EXPECT_THAT(refusal_of(arguments + " --plain --policy clock"), HasSubstr("--policy"));
  output_of(arguments + " --plain");
  EXPECT_EQ(get_file("out/accesses.hex"),
            "0 0100 0000 0 0\n1 0200 0100 0 0\n0 0100 0000 0 1\n0 0900 0000 1 0\n");
  EXPECT_EQ(get_file("out/tables.hex"), "@1 001f\n@2 041f\n@9 0000\n");
  EXPECT_EQ(get_file("out/final.hex"), "@1 005f\n@2 04df\n@9 0000\n");
  EXPECT_THAT(output_of(arguments + " --plain --read-only 0x200-0x2ff"),
              HasSubstr("accesses 4, TLB hits 1, faults 2"));
}

}  // namespace
}  // namespace pagewave::test
