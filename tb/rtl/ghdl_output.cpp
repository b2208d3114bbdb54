#include "tb/rtl/ghdl_output.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/rtl/verilog_text.h"

namespace pagewave {
namespace {

using LineWords = std::vector<std::string_view>;

// "0101" and '1' become 4'b0101 and 1'b1.
std::string with_numbers(std::string_view line, char quote_mark) {
  std::string text;
  for (std::size_t open = 0; (open = line.find(quote_mark)) != std::string_view::npos;) {
    const std::size_t close = line.find_first_not_of("01XZ", open + 1);
    if (close == std::string_view::npos || line[close] != quote_mark) break;
    text += fmt::format("{}{}'b{}", line.substr(0, open), close - open - 1,
                        line.substr(open + 1, close - open - 1));
    line.remove_prefix(close + 1);
  }
  return text + std::string(line);
}

// An array of one element has an index of no bits. Among others in braces that stays an error.
std::string with_some_width(std::string line) {
  const std::size_t empty = line.find(" 0'b");
  if (empty != std::string::npos && line.find('{') == std::string::npos)
    line.replace(empty, 4, " 1'b0");
  return line;
}

// The value `when others` of each selection, by its target. Targets are numbered through all
// modules.
std::map<std::string_view, std::string> others_in(std::string_view as_vhdl,
                                                  const VerilogWords& in_verilog) {
  std::map<std::string_view, std::string> others;
  std::string_view target;
  for (const std::string_view line : split(as_vhdl, '\n')) {
    const LineWords words = split(line, ' ');
    if (words.size() == 5 && words[0] == "with") target = words[3];
    const std::size_t end = line.rfind(" when others;");
    if (end == std::string_view::npos) continue;
    std::string_view value = line.substr(0, end);
    // A port of the top entity is read through a signal of this name, which only the VHDL has.
    if (value.rfind("wrap_", 0) == 0 && !mentions(in_verilog, value)) value.remove_prefix(5);
    // Such as (69 downto 0 => '0'), which every width takes as it takes 0.
    if (value.front() == '(') {
      const char digit = value.at(value.size() - 3);
      others[target] = digit == '1' ? "-1" : "0";
    } else {
      others[target] = with_numbers(value, value.front() == '"' ? '"' : '\'');
    }
  }
  return others;
}

std::string_view without_last(std::string_view word, std::size_t count = 1) {
  return word.substr(0, word.size() - std::min(count, word.size()));
}

// Whether a label, such as `2'b11:`, and those before it, `count` in all, cover every value.
bool completes_case(std::string_view label, std::uint64_t count) {
  if (label == "default:") return true;
  const std::size_t bits = without_last(label.substr(label.find('b') + 1)).size();
  return bits < 64 && count == std::uint64_t{1} << bits;
}

std::string with_signed_operators(const std::string& line) {
  const LineWords words = split(line, ' ');
  // assign y = a % b; // smod
  if (words.size() == 8 && (words[7] == "sdiv" || words[7] == "srem" || words[7] == "smod")) {
    const std::string left = fmt::format("$signed({})", words[3]);
    const std::string right = fmt::format("$signed({})", without_last(words[5]));
    const std::string result = fmt::format("{} {} {}", left, words[4], right);
    if (words[7] != "smod") return fmt::format("assign {} = {};", words[1], result);
    return fmt::format("assign {0} = {1} + ({1} != 0 && ({2} < 0) != ({3} < 0) ? {3} : 0);",
                       words[1], result, left, right);
  }
  if (words.size() == 6 && words[3].rfind("$signed(", 0) == 0 && words[4] == ">>")
    return fmt::format("assign {} = {} >>> {}", words[1], words[3], words[5]);
  // y <= std_logic_vector(abs $signed(a));
  if (words.size() == 4 && words[2] == "std_logic_vector(abs")
    return fmt::format("assign {0} = {1} < 0 ? -{1} : {1};", words[0], without_last(words[3], 2));
  // y <= a when $signed(a) < $signed(b) else b;
  if (words.size() == 9 && words[3] == "when" && words[7] == "else")
    return fmt::format("assign {} = {} {} {} ? {} : {}", words[0], words[4], words[5], words[6],
                       words[2], words[8]);
  return line;
}

}  // namespace

// It writes such an edge as `assign n7_o = 1'b0; // posedge`. Beside a RAM, one is left that
// nothing reads.
std::string place_of_lost_clock(std::string_view verilog) {
  const VerilogWords all = verilog_words(verilog);
  std::string_view place = "your VHDL";
  for (const std::string_view line : split(verilog, '\n')) {
    const LineWords words = split(line, ' ');
    if (words.size() > 2 && words[0] == "/*") place = words[1];
    const bool is_edge = words.size() == 6 && (words[5] == "posedge" || words[5] == "negedge");
    if (is_edge && std::count(all.begin(), all.end(), words[1]) > 2) return std::string(place);
  }
  return {};
}

std::string mended_ghdl_verilog(std::string_view verilog, std::string_view as_vhdl) {
  const std::map<std::string_view, std::string> others = others_in(as_vhdl, verilog_words(verilog));
  std::string text;
  std::string_view target;  // of the `case` that is open, unless it leaves out no value
  std::uint64_t labels = 0;
  for (const std::string_view line : split(verilog, '\n')) {
    const LineWords words = split(line, ' ');
    if (!words.empty() && words[0] == "case") labels = 0;
    if (words.size() >= 4 && words[0].back() == ':')
      target = completes_case(words[0], ++labels) ? "" : words[1];
    if (line == "endcase" && !target.empty()) {
      if (others.count(target) == 0)
        throw InputError(
            "pagewave cannot read what this version of GHDL makes of a case statement.");
      text += fmt::format("default: {} <= {};\n", target, others.at(target));
    }
    text += with_signed_operators(with_some_width(with_numbers(line, '"'))) + "\n";
  }
  return text;
}

}  // namespace pagewave
