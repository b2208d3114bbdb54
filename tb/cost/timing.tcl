# Times the netlists in this folder, with ideal wires and an ideal clock. $top names the outermost.
read_liberty cells.lib
foreach netlist [glob *.v] { read_verilog $netlist }
link_design $top
set_cmd_units -time ns
create_clock -name clk -period 1 clk_i
set_input_delay 0 -clock clk [all_inputs]
set_output_delay 0 -clock clk [all_outputs]
report_checks
report_worst_slack -digits 3
