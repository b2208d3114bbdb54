// Just enough of VHDL's syntax to find entities and their generics. It refuses nothing.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pagewave {

struct VhdlGeneric {
  std::string name;      // as it is spelt
  std::string type;      // in lower case, and without its range
  std::string fallback;  // its default as a decimal number, or empty if that is an expression
};

struct VhdlEntity {
  std::string name;  // in lower case, as are its ports
  std::vector<VhdlGeneric> generics;
  std::vector<std::string> ports;
};

std::vector<VhdlEntity> entities_in(std::string_view text);

// The entities and packages of which a text has a part.
std::set<std::string> design_units_in(std::string_view text);
// Every name in it, in lower case.
std::set<std::string> vhdl_names_in(std::string_view text);

// The line, from 1, of an `elsif` or `else` that tests a clock's edge after another branch has.
std::optional<std::size_t> line_of_second_edge(std::string_view text);

// A name that is reserved in Verilog, such as `reg`, gets _v after it.
std::string without_verilog_keywords(std::string_view text);

}  // namespace pagewave
