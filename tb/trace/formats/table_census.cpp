#include "tb/trace/formats/table_census.h"

#include <algorithm>
#include <map>

#include "hw/arch/bits.h"
#include "sw/text/text.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostFieldsShown = 12;

bool has_digit(std::string_view word) {
  return word.find_first_of("0123456789") != std::string_view::npos;
}

// As in "[8b000", "addr=0x10" or "(0x0002b303)", but not in a time such as "12.000345".
bool hides_address(std::string_view word) {
  constexpr std::string_view kHex = "0123456789abcdefABCDEF";
  constexpr std::size_t kShortestAddress = 4;
  if (word.find("0x") != std::string_view::npos) return true;
  const std::size_t open = word.find_first_of("[(=@");
  if (open == std::string_view::npos) return false;
  word.remove_prefix(open + 1);
  const std::string_view run = word.substr(0, word.find_first_not_of(kHex));
  return run.size() >= kShortestAddress && has_digit(run);
}

bool hints_at_op(std::string_view word) {
  constexpr std::array<std::string_view, 4> kVerbs = {"read", "write", "load", "store"};
  const std::string lower = lower_case(word);
  return std::any_of(kVerbs.begin(), kVerbs.end(), [&](std::string_view verb) {
    return lower.rfind(verb, 0) == 0 || lower.find("_" + std::string(verb)) != std::string::npos;
  });
}

// Enough to tell a row from a heading: whether each of the first two fields is a number.
std::string shape_of(const std::vector<std::string_view>& fields) {
  std::string shape;
  for (std::size_t index = 0; index < std::min<std::size_t>(2, fields.size()); ++index) {
    shape += parse_hex(fields[index]) ? 'n' : 'w';
  }
  return shape;
}

std::string usual_shape(const Sample& sample) {
  std::map<std::string, std::size_t> counts;
  std::vector<std::string_view> fields;
  std::string usual;
  for (const std::string_view line : sample.lines) {
    if (parse_process_line(line)) continue;
    split_fields(line, sample.options.comments, fields);
    const std::string shape = shape_of(fields);
    if (++counts[shape] >= counts[usual])
      usual = shape;  // a draw goes to the later, not to a heading
  }
  return usual;
}

}  // namespace

void FieldCensus::add(std::string_view word) {
  if (word.empty()) return;
  ++rows_;
  const std::optional<std::uint64_t> decimal = parse_number(word);
  const std::optional<std::uint64_t> number = decimal ? decimal : parse_hex(word);
  if (!number) {
    if (parse_access(word)) {
      ++ops_;
    } else if (hints_at_op(word)) {
      ++op_hints_;
    }
    hides_address_ |= hides_address(word);
    return;
  }
  if (has_digit(word)) ++numbers_with_digits_;
  if (*number > kLargestSmallNumber) ++large_ones_;
  if (numbers_++ > 0 && *number > largest_) ++rises_;
  are_hex_ = are_hex_ || is_plainly_hex(word);
  are_sizes_ &= decimal && is_power_of_two(*decimal);
  never_fall_ &= *number >= largest_;
  smallest_ = std::min(smallest_, *number);
  largest_ = std::max(largest_, *number);
  if (seen_.size() < kMostDistinct) seen_.insert(*number);
}

TableCensus::TableCensus(const Sample& sample) {
  const std::string shape = usual_shape(sample);
  std::vector<std::string_view> words;
  const LineVisitor count = [&](std::uint64_t number, std::string_view line) {
    if (parse_process_line(line)) {
      starts_processes = true;
      return;
    }
    split_fields(line, sample.options.comments, words);
    if (shape_of(words) != shape) {
      has_heading |= rows == 0;
      if (rows > 0 && !odd_line) odd_line = {number, std::string(line)};
      return;
    }
    if (++rows <= 2) first_rows.push_back({number, std::string(line)});
    words.resize(std::min(words.size(), kMostFieldsShown));
    fields.resize(std::max(fields.size(), words.size()));
    for (std::size_t index = 0; index < words.size(); ++index) fields[index].add(words[index]);
  };
  if (sample.visit_whole_file) {
    sample.visit_whole_file(count);
    return;
  }
  for (std::size_t index = 0; index < sample.lines.size(); ++index)
    count(sample.line_numbers.at(index), sample.lines[index]);
}

}  // namespace pagewave
