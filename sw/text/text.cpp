#include "sw/text/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>

namespace pagewave {
namespace {

// Levenshtein distance.
std::size_t edits_between(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replace = diagonal + (letter == to[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replace, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

// The length of the UTF-8 character at the front of `text`. It is 0 for a stray byte, and for a
// character that would be invisible or would steer the terminal.
std::size_t visible_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return (lead >= ' ' && lead < 0x7f) || lead == '\t' ? 1 : 0;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  std::uint32_t code = lead & (0x7fU >> length);
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xc0) != 0x80) return 0;
    code = code << 6 | static_cast<std::uint32_t>(next & 0x3f);
  }
  const auto within = [&](std::uint32_t low, std::uint32_t high) {
    return code >= low && code <= high;
  };
  const bool is_valid = length == 2 || (length == 3 ? code >= 0x800 && !within(0xd800, 0xdfff)
                                                    : within(0x10000, 0x10ffff));
  const bool is_hidden = code <= 0xa0 || code == 0xad || within(0x200b, 0x200f) ||
                         within(0x2028, 0x202e) || within(0x2060, 0x206f) || code == 0xfeff;
  return is_valid && !is_hidden ? length : 0;
}

}  // namespace

std::optional<std::string_view> likely_meant(std::string_view wrong,
                                             const std::vector<std::string_view>& choices) {
  std::optional<std::string_view> nearest;
  std::size_t fewest = 3;
  for (const std::string_view choice : choices) {
    const bool shuffled =
        std::is_permutation(wrong.begin(), wrong.end(), choice.begin(), choice.end());
    const std::size_t edits = shuffled ? 0 : edits_between(wrong, choice);
    if (edits < fewest && edits < wrong.size()) {
      fewest = edits;
      nearest = choice;
    }
  }
  return nearest;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    pieces.push_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return pieces;
}

std::string join(const std::vector<std::string_view>& words, std::string_view separator) {
  std::string joined;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (index > 0) joined += separator;
    joined += words[index];
  }
  return joined;
}

std::optional<std::uint64_t> parse_number(std::string_view text) {
  const bool hex = text.size() > 2 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
  if (hex) text.remove_prefix(2);
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, problem] = std::from_chars(text.data(), end, value, hex ? 16 : 10);
  if (problem != std::errc{} || stop != end) return std::nullopt;
  return value;
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string shown = "'";
  for (std::size_t count = 0; count < kLongest && !text.empty(); ++count) {
    const std::size_t length = visible_length(text);
    shown += length > 0 ? std::string(text.substr(0, length))
                        : fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown + (text.empty() ? "'" : "...'");
}

std::string offer(std::string_view wrong, const std::vector<std::string_view>& choices) {
  const auto meant = likely_meant(lower_case(wrong.substr(0, 40)), choices);
  return fmt::format("{}The choices are: {}.",
                     meant ? fmt::format("Did you mean {}? ", *meant) : "", join(choices, ", "));
}

}  // namespace pagewave
