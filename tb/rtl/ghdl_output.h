// GHDL 2.0 writes Verilog that is not its circuit: it leaves out `when others`, makes strings of
// wide constants, and forgets that some operators are signed. Later versions need none of this.
#pragma once

#include <string>
#include <string_view>

namespace pagewave {

// Where GHDL has failed to make a register of a clock's edge, as "tlb.vhd:74:23"; or empty.
std::string place_of_lost_clock(std::string_view verilog);

// `as_vhdl` is the same netlist, as GHDL writes it in VHDL.
std::string mended_ghdl_verilog(std::string_view verilog, std::string_view as_vhdl);

}  // namespace pagewave
