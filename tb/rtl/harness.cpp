#include "tb/rtl/harness.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tb/rtl/verilog_text.h"

namespace pagewave {

bool fits_harness(const AdaptedRtl& rtl) {
  const std::string& top = rtl.design.top;
  const std::string file = top + ".sv";
  return (top == "mmu" || top == "pagewave_mmu") && rtl.files.count(file) != 0 &&
         rtl.files.count("pagewave_pkg.sv") != 0 && rtl.users_files.count(file) == 0;
}

std::string harness_for(const RtlDesign& design) {
  std::string ports;
  std::string registers;
  std::string connections;
  for (const VerilogPort& port :
       ports_of(module_in(verilog_words(own_module(design.top)), design.top))) {
    if (port.name == "clk_i") continue;
    const bool is_input = port.direction == "input";
    ports += fmt::format(",\n    {} logic [63:0] {}", port.direction, port.name);
    connections += fmt::format(",\n      .{0}({0}{1})", port.name, is_input ? "_q" : "");
    if (!is_input) continue;
    registers +=
        fmt::format("  logic [63:0] {0}_q;\n  always @(edge load_i) {0}_q <= {0};\n", port.name);
  }
  std::vector<std::string> parameters;
  parameters.reserve(design.parameters.size());
  for (const auto& [name, value] : design.parameters)
    parameters.push_back(fmt::format(".{}({})", name, value));
  return fmt::format(
      "/* verilator lint_off WIDTH */\n"
      "module {0} (input logic clk_i, input logic load_i{1});\n"
      "{2}  {3} #({4}) {3} (.clk_i{5});\n"
      "endmodule\n",
      kHarness, ports, registers, design.top, fmt::join(parameters, ", "), connections);
}

}  // namespace pagewave
