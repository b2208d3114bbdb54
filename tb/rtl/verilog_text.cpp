#include "tb/rtl/verilog_text.h"

#include <algorithm>
#include <cctype>

#include "sw/text/text.h"

namespace pagewave {
namespace {

const VerilogWords kTypeWords = {"wire", "reg", "logic", "bit", "var", "signed", "unsigned"};

bool is_word_letter(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == '$' ||
         letter == '`' || letter == '\'';
}

// With its quotes. One that is never closed ends with its line.
std::size_t length_of_string(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"' && text[at] != '\n') at += text[at] == '\\' ? 2U : 1U;
  return at + 1;
}

std::string_view word_at(const VerilogWords& words, std::size_t at) {
  return at < words.size() ? words[at] : "";
}

// The text from the word `first` up to the word `end`.
std::string_view text_of_words(const VerilogWords& words, std::size_t first, std::size_t end) {
  if (first >= end) return {};
  const std::string_view last = words[end - 1];
  return {words[first].data(),
          static_cast<std::size_t>(last.data() - words[first].data()) + last.size()};
}

// The comma, semicolon or closing bracket that ends the item which starts at `at`.
std::size_t end_of_item(const VerilogWords& words, std::size_t at) {
  for (int depth = 0; at < words.size(); ++at) {
    const std::string_view word = words[at];
    if (word == "(" || word == "{" || word == "[") ++depth;
    if ((word == ")" || word == "}" || word == "]") && --depth < 0) break;
    if (depth == 0 && (word == "," || word == ";")) break;
  }
  return at;
}

bool starts_instance(const VerilogWords& words, std::size_t at) {
  const std::string_view name = word_at(words, at + 1);
  const std::string_view after = word_at(words, at + 2);
  if (name == "#") return true;
  return !name.empty() && is_word_letter(name.front()) && name != "or" && name != "if" &&
         (after == "(" || after == "[");
}

// `at` moves from the opening bracket to the word after the closing one.
std::vector<Connection> read_connections(const VerilogWords& words, std::size_t& at) {
  std::vector<Connection> list;
  do {
    const std::size_t first = at + 1;
    at = end_of_item(words, first);
    if (at == first) continue;
    const bool is_named = words[first] == ".";
    list.push_back({is_named ? word_at(words, first + 1) : "",
                    is_named ? text_of_words(words, first + 3, at - 1) : "",
                    text_of_words(words, first, at), word_at(words, at)});
  } while (word_at(words, at) == ",");
  ++at;
  return list;
}

}  // namespace

VerilogWords verilog_words(std::string_view text) {
  VerilogWords words;
  const auto through = [&](std::string_view end, std::size_t from) {
    return std::min(text.find(end, from), text.size() - end.size()) + end.size();
  };
  while (!text.empty()) {
    const auto name = static_cast<std::size_t>(
        std::find_if_not(text.begin(), text.end(), is_word_letter) - text.begin());
    const std::string_view word =
        text.substr(0, text[0] == '"' ? length_of_string(text) : std::max<std::size_t>(name, 1));
    if (text.substr(0, 2) == "//" || word == "`timescale" || word == "`default_nettype") {
      text.remove_prefix(through("\n", 0));
    } else if (text.substr(0, 2) == "/*") {
      text.remove_prefix(through("*/", 2));
    } else {
      if (!trim(word).empty()) words.push_back(word);
      text.remove_prefix(word.size());
    }
  }
  return words;
}

VerilogWords verilog_words(std::string_view text, const RtlDefines& defines) {
  const VerilogWords all = verilog_words(text);
  VerilogWords kept;
  // For each open `ifdef, whether this branch is taken. Of another's macro, both branches are kept.
  std::vector<std::optional<bool>> open;
  for (std::size_t at = 0; at < all.size(); ++at) {
    const std::string_view word = all[at];
    if (word == "`ifdef" || word == "`ifndef") {
      const std::string macro(word_at(all, ++at));
      open.emplace_back();
      if (macro.rfind("PAGEWAVE_", 0) == 0)
        open.back() = (defines.count(macro) != 0) == (word == "`ifdef");
    } else if (word == "`elsif" && !open.empty()) {
      open.back().reset();
      ++at;
    } else if (word == "`else" && !open.empty()) {
      if (std::optional<bool>& is_taken = open.back(); is_taken) is_taken = !*is_taken;
    } else if (word == "`endif" && !open.empty()) {
      open.pop_back();
    } else if (std::count(open.begin(), open.end(), std::optional(false)) == 0) {
      kept.push_back(word);
    }
  }
  return kept;
}

VerilogWords module_in(const VerilogWords& words, std::string_view name) {
  const VerilogWords heading = {"module", name};
  const auto start = std::search(words.begin(), words.end(), heading.begin(), heading.end());
  return {start, std::find(start, words.end(), "endmodule")};
}

bool mentions(const VerilogWords& words, std::string_view name) {
  return std::find(words.begin(), words.end(), name) != words.end();
}

VerilogWords header_of(const VerilogWords& module) {
  const VerilogWords ending = {")", ";"};
  return {module.begin(), std::search(module.begin(), module.end(), ending.begin(), ending.end())};
}

bool has_port(const VerilogWords& module, std::string_view name) {
  return mentions(header_of(module), name);
}

VerilogWords modules_in(const VerilogWords& words) {
  VerilogWords names;
  for (std::size_t at = 1; at < words.size(); ++at) {
    if (words[at - 1] == "module") names.push_back(words[at]);
  }
  return names;
}

std::optional<unsigned> VerilogPort::width() const {
  if (range.empty()) return 1;
  const VerilogWords words = verilog_words(range);
  if (words.size() != 5 || words[3] != "0") return std::nullopt;
  const std::optional<std::uint64_t> top = parse_number(words[1]);
  return top && *top < bit(20) ? std::optional(static_cast<unsigned>(*top) + 1) : std::nullopt;
}

std::vector<VerilogPort> ports_of(const VerilogWords& module) {
  const VerilogWords header = header_of(module);
  const VerilogWords directions = {"input", "output", "inout"};
  std::vector<VerilogPort> ports;
  for (std::size_t at = 0; at < module.size(); ++at) {
    // These have inputs of their own.
    if (module[at] == "function" || module[at] == "task") {
      while (at < module.size() && module[at] != "endfunction" && module[at] != "endtask") ++at;
    }
    if (!mentions(directions, word_at(module, at))) continue;
    VerilogPort port{"", module[at], ""};
    do {
      const std::size_t end = end_of_item(module, ++at);
      for (bool is_named = false; at < end && module[at] != "="; ++at) {
        const std::size_t first = at;
        if (module[at] == "[") at = end_of_item(module, at + 1);
        if (module[first] != "[") port.name = module[at];
        if (module[first] == "[" && !is_named)
          port.range = text_of_words(module, first, std::min(at + 1, end));
        is_named = module[first] != "[" && !mentions(kTypeWords, module[first]);
      }
      at = end;
      if (mentions(header, port.name)) ports.push_back(port);
    } while (word_at(module, at) == "," && !mentions(directions, word_at(module, at + 1)));
  }
  return ports;
}

std::vector<VerilogParameter> parameters_of(const VerilogWords& module) {
  std::vector<VerilogParameter> found;
  bool in_parameters = word_at(module, 2) == "#";
  for (std::size_t at = 1; at < module.size(); ++at) {
    const std::string_view word = module[at];
    if (word == "parameter") in_parameters = true;
    if (word == "localparam" || word == ";" || word == "input") in_parameters = false;
    if (!in_parameters || word != "=") continue;
    const std::size_t end = end_of_item(module, at + 1);
    if (end > at + 1) found.push_back({module[at - 1], text_of_words(module, at + 1, end)});
    at = end - 1;
  }
  return found;
}

std::optional<std::string_view> default_of(const VerilogWords& module, std::string_view parameter) {
  for (const auto& [name, fallback] : parameters_of(module)) {
    if (name == parameter) return fallback;
  }
  return std::nullopt;
}

std::vector<VerilogInstance> instances_of(const VerilogWords& words, std::string_view module) {
  std::vector<VerilogInstance> found;
  for (std::size_t start = 1; start < words.size(); ++start) {
    if (words[start] != module || words[start - 1] == "module") continue;
    VerilogInstance instance;
    std::size_t at = start + 1;
    if (word_at(words, at) == "#") instance.parameters = read_connections(words, ++at);
    if (word_at(words, ++at) != "(") continue;
    instance.ports = read_connections(words, at);
    instance.ending = word_at(words, at);
    if (instance.ending == ";" && !instance.ports.empty()) found.push_back(std::move(instance));
  }
  return found;
}

bool instantiates(const VerilogWords& words, std::string_view module) {
  for (std::size_t at = 1; at < words.size(); ++at) {
    if (words[at] == module && words[at - 1] != "module" && starts_instance(words, at)) return true;
  }
  return false;
}

std::string TextEdits::result() const {
  auto edits = edits_;
  std::stable_sort(edits.begin(), edits.end(), [](const auto& left, const auto& right) {
    return left.first.data() > right.first.data();
  });
  std::string text(text_);
  for (const auto& [part, with] : edits) {
    const auto lines = static_cast<std::size_t>(std::count(part.begin(), part.end(), '\n'));
    text.replace(static_cast<std::size_t>(part.data() - text_.data()), part.size(),
                 with + std::string(lines, '\n'));
  }
  return text;
}

std::string with_modules_renamed(std::string_view text,
                                 const std::map<std::string, std::string, std::less<>>& names) {
  const VerilogWords words = verilog_words(text);
  TextEdits edits(text);
  for (std::size_t at = 1; at < words.size(); ++at) {
    const auto renamed = names.find(words[at]);
    if (renamed == names.end()) continue;
    const bool is_defined = words[at - 1] == "module" ||
                            (at > 1 && words[at - 2] == "endmodule" && words[at - 1] == ":");
    if (is_defined || starts_instance(words, at)) edits.replace(words[at], renamed->second);
  }
  return edits.result();
}

std::string with_defaults(std::string_view text, std::string_view module,
                          const std::map<std::string, std::string>& values) {
  TextEdits edits(text);
  for (const auto& [name, fallback] : parameters_of(module_in(verilog_words(text), module))) {
    if (const auto value = values.find(std::string(name)); value != values.end())
      edits.replace(fallback, value->second);
  }
  return edits.result();
}

}  // namespace pagewave
