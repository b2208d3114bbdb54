#include <fmt/format.h>

#include "tests/support/support.h"

namespace pagewave::test {
namespace {

class RtlVhdl : public testing::Test {
 protected:
  void SetUp() override {
    NEEDS_TOOL("verilator");
    NEEDS_TOOL("ghdl");
  }

  static void put_vhdl(const std::string& name, const std::string& text) {
    put_file("mine/" + name,
             "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n" + text);
  }
};

TEST_F(RtlVhdl, ReplacesAModuleWithEachMachinesGenerics) {
  put_vhdl("counter.vhd", R"(
    entity LRU_Counter is
      generic (BITS : positive := 8; Shift : natural := 0);
      port (CLK_I, rst_ni, touch_i : in std_logic; now_o : out std_logic_vector(Bits - 1 downto 0));
    end;
    architecture rtl of lru_counter is
      signal reg : unsigned(Bits + Shift - 1 downto 0);
    begin
      now_o <= std_logic_vector(reg(reg'high downto Shift));
      process (clk_i) begin
        if rising_edge(clk_i) then
          if rst_ni = '0' then reg <= (others => '0'); elsif touch_i = '1' then reg <= reg + 1; end if;
        end if;
      end process;
    end;)");
  const std::string arguments =
      "--workload zipf:refs=2000 --frames 8 --mode sv32 --tlb-entries 2 --policy "
      "lru:bits=5:shift=2";
  const auto own = run(arguments + " --lockstep --rtl-dir mine");
  EXPECT_EQ(own["user_rtl"], "mine");
  EXPECT_EQ(own["page_faults"], faults(arguments));
}

// GHDL 2.0 writes each of these wrongly.
TEST_F(RtlVhdl, KeepsItsMeaningUnderAVerilogWrapper) {
  put_vhdl("TLB.vhd", R"(
    entity TLB is
      generic (Size : positive := 1; Seven : std_logic_vector(3 downto 0) := "0000");
      port (clk, clear, we : in std_logic; va : in unsigned(7 downto 0); ppn : in unsigned(3 downto 0);
            minus_nine : in signed(7 downto 0); pa : out unsigned(7 downto 0); hit : out std_logic);
    end;
    architecture rtl of TLB is
      type entries is array (0 to Size - 1) of unsigned(8 downto 0);
      signal table : entries;
      signal entry : unsigned(8 downto 0);
      signal chosen : signed(7 downto 0);
      signal wide : signed(69 downto 0);
      signal is_right : boolean;
    begin
      entry <= table(to_integer(va(7 downto 4)) mod Size);
      with minus_nine(1 downto 0) select chosen <= x"01" when "00", x"02" when "01", minus_nine when others;
      wide <= resize(minus_nine, 70);
      is_right <= chosen = -9 and shift_right(minus_nine, 1) = -5 and minus_nine / 2 = -4 and
                  minus_nine mod 7 = 5 and minus_nine rem 7 = -2 and abs minus_nine = 9 and
                  minimum(minus_nine, x"03") = -9 and wide = to_signed(-9, 70) and Seven = "0111";
      hit <= '1' when is_right and entry(8 downto 4) = '1' & va(7 downto 4) else '0';
      pa <= entry(3 downto 0) & va(3 downto 0);
      process (clk) begin
        if rising_edge(clk) then
          if we = '1' then table(to_integer(va(7 downto 4)) mod Size) <= '1' & va(7 downto 4) & ppn; end if;
          if clear = '1' then table <= (others => (others => '0')); end if;
        end if;
      end process;
    end;)");
  put_vhdl("bench.vhd",
           "entity bench is end; architecture a of bench is begin process begin wait; end process; "
           "end;");
  put_vhdl("model.vhd", "entity model is port (a : in bit); end; not VHDL");
  EXPECT_THAT(refusal_of("verify --rtl-dir mine"), HasSubstr("pagewave wrap"));
  output_of("wrap mine TLB --refill software");
  EXPECT_THAT(get_file("mine/translation_unit.sv"), HasSubstr(".minus_nine()"));
  put_file("mine/translation_unit.sv", R"(
    module translation_unit(input clk_i, rst_ni, write_i, input [7:0] vaddr_i, input [3:0] frame_i,
                            output [7:0] paddr_o, output hit_o);
      tlb #(.Size(4), .Seven(4'd7)) u_tlb(clk_i, !rst_ni, write_i, vaddr_i, frame_i, -8'sd9, paddr_o, hit_o);
    endmodule)");
  EXPECT_THAT(output_of("verify --rtl-dir mine --address-bits 8 --page-size 16 --cycles 5000"),
              HasSubstr("entries seen in use: 4"));
}

TEST_F(RtlVhdl, ClockThatGhdlLosesIsRefusedAndNeverTheDesignsFault) {
  put_vhdl("timer.vhd", R"(
    entity timer is port (c, r, d : in std_logic; at : in natural range 0 to 2; q : out std_logic); end;
    architecture rtl of timer is
      signal kept : std_logic_vector(2 downto 0);
    begin
      q <= kept(at);
      process (c, r) begin
        if r = '1' then kept(1 downto 0) <= "00"; elsif rising_edge(c) then kept(at) <= d; end if;
      end process;
    end;)");
  // A later GHDL makes the flip-flops, and it is then the ports that are wrong.
  EXPECT_THAT(refusal_of("verify --rtl-dir mine"),
              testing::ContainsRegex("timer.vhd:9.*no flip-flops|ports of your timer"));
}

TEST_F(RtlVhdl, MistakeAndMissingToolAreExplained) {
  put_vhdl("timer.vhd", "entity timer is port (clk_i : in no_such_type); end;");
  EXPECT_THAT(refusal_of("verify --rtl-dir mine"), HasSubstr("timer.vhd:2"));
  put_vhdl("timer.vhd", R"(entity timer is port (c, a : in std_logic; q : out std_logic); end;
      architecture rtl of timer is begin
        q <= '0' when rising_edge(c) and a = '1' else '1' when rising_edge(c);
      end;)");
  EXPECT_THAT(refusal_of("verify --rtl-dir mine"), HasSubstr("timer.vhd:4: GHDL would lose"));
  const Outcome outcome = shell("PATH=/nowhere '" PAGEWAVE_BINARY "' verify --rtl-dir mine");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("install ghdl"));
}

}  // namespace
}  // namespace pagewave::test
