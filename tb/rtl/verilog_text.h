// Just enough of Verilog's syntax to find parameters, ports and instances, and to edit them.
// It refuses nothing: text that makes no sense is left for the compiler to explain.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tb/rtl/rtl_design.h"

namespace pagewave {

// Names, numbers, strings and single marks, as views of the text.
using VerilogWords = std::vector<std::string_view>;

// Comments go, and so do the directives that change no circuit.
VerilogWords verilog_words(std::string_view text);
// Also without what an `ifdef of a PAGEWAVE_ macro leaves out.
VerilogWords verilog_words(std::string_view text, const RtlDefines& defines);
// From "module" to just before "endmodule"; none if it is not there.
VerilogWords module_in(const VerilogWords& words, std::string_view name);
// Up to the end of the list of ports.
VerilogWords header_of(const VerilogWords& module);

bool mentions(const VerilogWords& words, std::string_view name);
bool has_port(const VerilogWords& module, std::string_view name);

// The names of the modules that a text defines.
VerilogWords modules_in(const VerilogWords& words);

struct VerilogPort {
  std::string_view name;
  std::string_view direction;
  std::string_view range;  // such as "[15:0]", or empty

  // Empty unless the range is [N:0] with a plain number.
  std::optional<unsigned> width() const;
};
// Declared in the header or after it.
std::vector<VerilogPort> ports_of(const VerilogWords& module);

struct VerilogParameter {
  std::string_view name;
  std::string_view fallback;
};
std::vector<VerilogParameter> parameters_of(const VerilogWords& module);
std::optional<std::string_view> default_of(const VerilogWords& module, std::string_view parameter);

// One item in the brackets of an instance, such as `.clk_i(clk)`.
struct Connection {
  std::string_view name;  // "*" for `.*`, and empty if it is by position
  std::string_view signal;
  std::string_view whole;
  std::string_view ending;  // the comma or bracket after it
};

struct VerilogInstance {
  std::vector<Connection> parameters;
  std::vector<Connection> ports;
  std::string_view ending;  // the semicolon
};
std::vector<VerilogInstance> instances_of(const VerilogWords& words, std::string_view module);

// Also as an array of instances, or among several in one statement.
bool instantiates(const VerilogWords& words, std::string_view module);

// Changes to parts of a text, which are named by views of it. Every line keeps its number.
class TextEdits {
 public:
  explicit TextEdits(std::string_view text) : text_(text) {}

  void replace(std::string_view part, std::string with) {
    edits_.emplace_back(part, std::move(with));
  }
  std::string result() const;

 private:
  std::string_view text_;
  std::vector<std::pair<std::string_view, std::string>> edits_;
};

// The text with each of these modules under its new name, where it is defined and where it is used.
std::string with_modules_renamed(std::string_view text,
                                 const std::map<std::string, std::string, std::less<>>& names);

// The text with new defaults for those of these parameters that the module has.
std::string with_defaults(std::string_view text, std::string_view module,
                          const std::map<std::string, std::string>& values);

}  // namespace pagewave
