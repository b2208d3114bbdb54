// A cell's delay is a straight line: its own, plus its resistance times its load, plus a share of
// its input's slew. The figures are for 180 nm. Areas are those of Oklahoma State University's
// osu018, and the lines are fitted to its tables, with rising and falling edges averaged.
#include "tb/cost/plain_cells.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <vector>

namespace pagewave {
namespace {

struct Cell {
  std::string_view name;
  std::string_view function;  // of inputs A to D
  std::string_view sense;
  unsigned area_um2;
  double input_pf;
  double own_ns;
  double drive_kohm;
};

constexpr std::string_view kFollows = "positive_unate";
constexpr std::string_view kInverts = "negative_unate";
constexpr std::string_view kEither = "non_unate";

constexpr std::array<Cell, 19> kGates = {{
    {"buf2", "A", kFollows, 24, 0.009, 0.062, 0.87},
    {"buf4", "A", kFollows, 32, 0.014, 0.069, 0.44},
    {"inv1", "!A", kInverts, 16, 0.009, 0.010, 1.63},
    {"inv2", "!A", kInverts, 16, 0.019, 0.011, 0.85},
    {"inv4", "!A", kInverts, 24, 0.037, 0.011, 0.43},
    {"inv8", "!A", kInverts, 40, 0.075, 0.011, 0.21},
    {"and2", "A&B", kFollows, 32, 0.013, 0.067, 0.89},
    {"or2", "A|B", kFollows, 32, 0.015, 0.074, 0.89},
    {"nand2", "!(A&B)", kInverts, 24, 0.013, 0.018, 1.51},
    {"nand3", "!(A&B&C)", kInverts, 36, 0.016, 0.029, 1.48},
    {"nor2", "!(A|B)", kInverts, 24, 0.015, 0.024, 1.64},
    {"nor3", "!(A|B|C)", kInverts, 64, 0.020, 0.042, 1.64},
    {"aoi21", "!((A&B)|C)", kInverts, 32, 0.017, 0.030, 1.54},
    {"aoi22", "!((A&B)|(C&D))", kInverts, 40, 0.018, 0.039, 1.41},
    {"oai21", "!((A|B)&C)", kInverts, 23, 0.016, 0.031, 1.49},
    {"oai22", "!((A|B)&(C|D))", kInverts, 40, 0.018, 0.040, 1.44},
    {"xor2", "A^B", kEither, 56, 0.032, 0.071, 1.47},
    {"xnor2", "!(A^B)", kEither, 56, 0.032, 0.072, 1.46},
    {"muxi2", "!((C&A)|(!C&B))", kEither, 48, 0.018, 0.056, 1.49},
}};

// Their function is the next state. The second has a clear and a preset that ignore the clock.
constexpr Cell kFlipFlop{"dff", "D", kEither, 96, 0.009, 0.114, 1.06};
constexpr Cell kAsyncFlipFlop{"dff_async", "D", kEither, 176, 0.009, 0.154, 1.60};
constexpr double kSetupNs = 0.19;

constexpr double kDelayPerInputSlew = 0.22;
constexpr double kLeastSlewNs = 0.02;
constexpr double kSlewPerLoadDelay = 1.25;
constexpr double kSlewPerInputSlew = 0.15;

constexpr std::string_view kLibraryHead = R"(delay_model : table_lookup;
time_unit : "1ns"; voltage_unit : "1V"; current_unit : "1uA";
pulling_resistance_unit : "1kohm"; leakage_power_unit : "1nW"; capacitive_load_unit (1, pf);
slew_lower_threshold_pct_rise : 20; slew_upper_threshold_pct_rise : 80;
slew_lower_threshold_pct_fall : 20; slew_upper_threshold_pct_fall : 80;
input_threshold_pct_rise : 50; output_threshold_pct_rise : 50;
input_threshold_pct_fall : 50; output_threshold_pct_fall : 50;
)";

// The tools want tables, so the lines are sampled. ABC takes the middle slew for a typical one.
constexpr std::array kSlewsNs = {0.06, 0.18, 1.2};
constexpr std::array kLoadsPf = {0.005, 0.05, 0.3};

std::string table_axes() {
  return fmt::format(R"(index_1 ("{}"); index_2 ("{}");)", fmt::join(kSlewsNs, ", "),
                     fmt::join(kLoadsPf, ", "));
}

std::string line_table(std::string_view kind, double own, double per_load, double per_slew) {
  std::vector<std::string> rows;
  for (const double slew : kSlewsNs) {
    std::array values = kLoadsPf;
    for (double& value : values) value = own + per_load * value + per_slew * slew;
    rows.push_back(fmt::format("\"{:.4f}\"", fmt::join(values, ", ")));
  }
  return fmt::format("{} (line) {{ {} values ({}); }}\n", kind, table_axes(),
                     fmt::join(rows, ", "));
}

std::string arc(const Cell& cell, std::string_view from, std::string_view type) {
  std::string text =
      fmt::format("timing () {{ related_pin : \"{}\"; timing_sense : {}; timing_type : {};\n", from,
                  cell.sense, type);
  for (const char* kind : {"cell_rise", "cell_fall"})
    text += line_table(kind, cell.own_ns, cell.drive_kohm, kDelayPerInputSlew);
  for (const char* kind : {"rise_transition", "fall_transition"})
    text += line_table(kind, kLeastSlewNs, kSlewPerLoadDelay * cell.drive_kohm, kSlewPerInputSlew);
  return text + "}\n";
}

std::string input_pin(const Cell& cell, std::string_view name, std::string_view more = "") {
  return fmt::format("pin ({}) {{ direction : input; capacitance : {}; {} }}\n", name,
                     cell.input_pf, more);
}

std::string cell_text(const Cell& cell, std::string_view inputs, std::string_view function,
                      std::string_view arcs) {
  return fmt::format(
      "cell ({}) {{\narea : {};\n{}pin (Y) {{ direction : output; function : \"{}\";\n{}}}\n}}\n",
      cell.name, cell.area_um2, inputs, function, arcs);
}

std::string gate_text(const Cell& cell) {
  std::string inputs;
  std::string arcs;
  for (const std::string_view pin : {"A", "B", "C", "D"}) {
    if (cell.function.find(pin) == std::string_view::npos) continue;
    inputs += input_pin(cell, pin);
    arcs += arc(cell, pin, "combinational");
  }
  return cell_text(cell, inputs, cell.function, arcs);
}

std::string flip_flop_text(const Cell& cell, bool is_async) {
  const std::string setup = fmt::format(
      "timing () {{ related_pin : \"CLK\"; timing_type : setup_rising;\n"
      "rise_constraint (scalar) {{ values (\"{0}\"); }}\n"
      "fall_constraint (scalar) {{ values (\"{0}\"); }} }}",
      kSetupNs);
  std::string inputs =
      fmt::format("ff (IQ, IQN) {{ next_state : \"{}\"; clocked_on : \"CLK\"; {} }}\n",
                  cell.function, is_async ? R"(clear : "!RN"; preset : "!SN";)" : "");
  inputs += input_pin(cell, "CLK", "clock : true;") + input_pin(cell, "D", setup);
  if (is_async) inputs += input_pin(cell, "RN") + input_pin(cell, "SN");
  return cell_text(cell, inputs, "IQ", arc(cell, "CLK", "rising_edge"));
}

}  // namespace

std::string plain_cells_liberty() {
  std::string text = fmt::format("library ({}) {{\n{}", kPlainCells, kLibraryHead);
  text += fmt::format(
      "lu_table_template (line) {{ variable_1 : input_net_transition;\n"
      "variable_2 : total_output_net_capacitance; {} }}\n",
      table_axes());
  for (const Cell& gate : kGates) text += gate_text(gate);
  return text + flip_flop_text(kFlipFlop, /*is_async=*/false) +
         flip_flop_text(kAsyncFlipFlop, /*is_async=*/true) + "}\n";
}

}  // namespace pagewave
