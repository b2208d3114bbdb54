#include "tb/rtl/vhdl_text.h"

#include <algorithm>
#include <cctype>

#include "sw/text/text.h"
#include "tb/rtl/verilog_text.h"

namespace pagewave {
namespace {

// Those of Verilog-2005's that VHDL neither reserves nor defines.
constexpr std::string_view kVerilogKeywords =
    " always assign automatic buf casex casez cell config deassign defparam design disable edge "
    "endcase endmodule event forever fork genvar include initial input instance join large liblist "
    "localparam medium module negedge nmos output pmos posedge primitive pulldown pullup reg "
    "repeat scalared small specify table task tran tri vectored wand wire wor ";

bool is_name_letter(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

// Names, numbers and single marks, as views of the text. Comments, strings and characters go.
std::vector<std::string_view> vhdl_words(std::string_view text) {
  std::vector<std::string_view> words;
  const auto skip_through = [&](std::string_view end, std::size_t from) {
    text.remove_prefix(std::min(text.find(end, from), text.size() - end.size()) + end.size());
  };
  while (!text.empty()) {
    if (text.substr(0, 2) == "--") {
      skip_through("\n", 0);
    } else if (text.substr(0, 2) == "/*") {
      skip_through("*/", 2);
    } else if (text[0] == '"') {
      skip_through("\"", 1);
    } else if (text.size() > 2 && text[0] == '\'' && text[2] == '\'') {
      text.remove_prefix(3);
    } else {
      const auto name = static_cast<std::size_t>(
          std::find_if_not(text.begin(), text.end(), is_name_letter) - text.begin());
      const std::string_view word = text.substr(0, std::max<std::size_t>(name, 1));
      if (!trim(word).empty()) words.push_back(word);
      text.remove_prefix(word.size());
    }
  }
  return words;
}

using Declaration = std::vector<std::string_view>;

// The items between the brackets that open at `at`, which moves past them.
std::vector<Declaration> read_declarations(const std::vector<std::string_view>& words,
                                           std::size_t& at) {
  std::vector<Declaration> list(1);
  int depth = 0;
  for (++at; at < words.size(); ++at) {
    if (words[at] == "(") ++depth;
    if (words[at] == ")" && --depth < 0) break;
    if (words[at] == ";" && depth == 0) {
      list.emplace_back();
    } else {
      list.back().push_back(words[at]);
    }
  }
  return list;
}

// "a, b : natural := 4"
std::vector<VhdlGeneric> named_in(const Declaration& words) {
  const auto colon = std::find(words.begin(), words.end(), ":");
  if (words.end() - colon < 2) return {};
  std::string fallback =
      words.size() > 2 && words[words.size() - 2] == "=" ? lower_case(words.back()) : "";
  if (fallback == "true" || fallback == "false") fallback = fallback == "true" ? "1" : "0";
  if (!parse_number(fallback)) fallback.clear();
  std::vector<VhdlGeneric> named;
  for (auto name = words.begin(); name != colon; ++name) {
    const std::string word = lower_case(*name);
    if (word != "," && word != "constant" && word != "signal")
      named.push_back({std::string(*name), lower_case(colon[1]), fallback});
  }
  return named;
}

}  // namespace

std::vector<VhdlEntity> entities_in(std::string_view text) {
  const std::vector<std::string_view> words = vhdl_words(text);
  const auto is_at = [&](std::size_t at, std::string_view word) {
    return at < words.size() && lower_case(words[at]) == word;
  };
  std::vector<VhdlEntity> entities;
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (!is_at(at, "entity") || !is_at(at + 2, "is")) continue;
    VhdlEntity& entity = entities.emplace_back(VhdlEntity{lower_case(words[at + 1]), {}, {}});
    for (at += 3; is_at(at, "generic") || is_at(at, "port"); at += 2) {
      const bool are_ports = is_at(at++, "port");
      for (const Declaration& declaration : read_declarations(words, at)) {
        for (const VhdlGeneric& named : named_in(declaration)) {
          if (are_ports) entity.ports.push_back(lower_case(named.name));
          if (!are_ports) entity.generics.push_back(named);
        }
      }
    }
  }
  return entities;
}

std::set<std::string> design_units_in(std::string_view text) {
  const std::vector<std::string_view> words = vhdl_words(text);
  std::set<std::string> units;
  for (std::size_t at = 2; at < words.size(); ++at) {
    const std::string kind = lower_case(words[at - 2]);
    const bool opens = kind == "entity" || kind == "package" || kind == "body" || kind == "of";
    if (opens && lower_case(words[at]) == "is") units.insert(lower_case(words[at - 1]));
  }
  return units;
}

std::set<std::string> vhdl_names_in(std::string_view text) {
  std::set<std::string> names;
  for (const std::string_view word : vhdl_words(text)) names.insert(lower_case(word));
  return names;
}

std::optional<std::size_t> line_of_second_edge(std::string_view text) {
  bool in_process = false;
  bool has_edge = false;  // in this process, or this statement outside one
  bool is_later_branch = false;
  std::string before;
  for (const std::string_view spelt : vhdl_words(text)) {
    const std::string word = lower_case(spelt);
    if (word == "process") in_process = before != "end";
    if (word == "process" || (word == ";" && !in_process)) has_edge = false;
    if (word == "if" || word == "elsif" || word == "when") is_later_branch = word != "if";
    if (word == "rising_edge" || word == "falling_edge" || (word == "event" && before == "'")) {
      if (has_edge && is_later_branch) return 1 + std::count(text.data(), spelt.data(), '\n');
      has_edge = true;
    }
    before = word;
  }
  return std::nullopt;
}

std::string without_verilog_keywords(std::string_view text) {
  TextEdits edits(text);
  const std::vector<std::string_view> words = vhdl_words(text);
  for (std::size_t at = 1; at < words.size(); ++at) {
    const bool is_attribute = words[at - 1] == "'";
    if (!is_attribute &&
        kVerilogKeywords.find(" " + lower_case(words[at]) + " ") != std::string_view::npos)
      edits.replace(words[at], std::string(words[at]) + "_v");
  }
  return edits.result();
}

}  // namespace pagewave
