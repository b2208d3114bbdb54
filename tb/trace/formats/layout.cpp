#include "tb/trace/formats/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "hw/arch/bits.h"
#include "sw/text/text.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostFieldsShown = 12;
constexpr std::uint64_t kLargestSmallNumber = 4095;

// Enough to tell a row from a heading: whether each of the first two fields is a number.
std::string shape_of(const std::vector<std::string_view>& fields) {
  std::string shape;
  for (std::size_t index = 0; index < std::min<std::size_t>(2, fields.size()); ++index) {
    shape += parse_hex(fields[index]) ? 'n' : 'w';
  }
  return shape;
}

}  // namespace

TableLayout::TableLayout(const Sample& sample) : sample_(sample) {
  std::vector<std::string_view> fields;
  split_fields(sample.lines[sample.lines.size() / 2], sample.options.comments, fields);
  const std::string usual_shape = shape_of(fields);
  std::size_t width = 0;
  for (std::size_t index = 0; index < sample.lines.size(); ++index) {
    split_fields(sample.lines[index], sample.options.comments, fields);
    if (shape_of(fields) != usual_shape) continue;
    fields.resize(std::min(fields.size(), kMostFieldsShown));
    width = std::max(width, fields.size());
    rows_.push_back(fields);
    row_lines_.push_back(index);
  }
  for (std::size_t index = 0; index < width; ++index) fields_.push_back(values_of(index));
  place_ = likeliest_place();
}

TableLayout::Values TableLayout::values_of(std::size_t index) const {
  Values values;
  std::vector<std::uint64_t> numbers;
  for (const auto& row : rows_) {
    if (index >= row.size() || row[index].empty()) continue;
    ++values.rows;
    const std::optional<std::uint64_t> number = parse_hex(row[index]);
    values.are_ops &= parse_access(row[index]).has_value();
    values.are_numbers &= number.has_value();
    values.are_hex |= is_plainly_hex(row[index]);
    values.are_sizes &= is_power_of_two(parse_number(row[index]).value_or(3));
    numbers.push_back(parse_number(row[index]).value_or(number.value_or(0)));
    values.largest = std::max(values.largest, numbers.back());
  }
  values.distinct = std::set<std::uint64_t>(numbers.begin(), numbers.end()).size();
  values.rise = values.distinct >= 3 && values.distinct * 2 > numbers.size() &&
                std::is_sorted(numbers.begin(), numbers.end());
  values.count_lines = values.rise && numbers.back() - numbers.front() + 1 == numbers.size();
  if (numbers.empty()) return values;
  std::sort(numbers.begin(), numbers.end());
  values.span_pages = numbers[numbers.size() / 2] > kLargestSmallNumber &&
                      (values.are_hex || numbers.back() - numbers.front() > kLargestSmallNumber);
  return values;
}

std::optional<std::size_t> TableLayout::likeliest_place() const {
  const auto merit = [&](const Values& values) {
    const bool is_large = values.largest > kLargestSmallNumber;
    return std::tuple(values.rows * 10 >= rows_.size() * 9, values.are_hex && is_large,
                      values.distinct > 1 && !values.rise, is_large, values.are_hex,
                      values.distinct);
  };
  std::optional<std::size_t> best;
  for (std::size_t index = 0; index < fields_.size(); ++index) {
    if (!fields_[index].are_numbers || fields_[index].rows == 0) continue;
    if (!best || merit(fields_[index]) > merit(fields_[*best])) best = index;
  }
  return best;
}

Columns TableLayout::meanings_of(std::size_t index) const {
  const Values& values = fields_[index];
  const bool is_large = values.largest > kLargestSmallNumber;
  if (values.rows == 0) return {TraceField::kSkip};
  if (values.are_ops) return {TraceField::kOp};
  if (!values.are_numbers) return {TraceField::kSkip};
  if (index == place_) {
    return values.span_pages ? Columns{TraceField::kAddress, TraceField::kPage}
                             : Columns{TraceField::kPage, TraceField::kAddress};
  }
  if (values.rows < rows_.size() && is_large)
    return {TraceField::kWrite, TraceField::kRead, TraceField::kSkip};
  if (values.are_hex) return {TraceField::kSkip, TraceField::kAddress, TraceField::kPage};
  if (values.count_lines) return {TraceField::kSkip, TraceField::kTime, TraceField::kPage};
  if (values.rise)
    return {TraceField::kTime, TraceField::kSkip, TraceField::kAddress, TraceField::kPage};
  if (is_large)
    return {TraceField::kSkip, TraceField::kAddress, TraceField::kPage, TraceField::kGap,
            TraceField::kPid};
  if (values.largest == 1 && values.distinct == 2)
    return {TraceField::kOp, TraceField::kPid, TraceField::kSkip};
  if (values.are_sizes && values.largest > 2)
    return {TraceField::kSize, TraceField::kPid, TraceField::kSkip};
  if (values.distinct == 1)
    return {TraceField::kSkip, TraceField::kPid, TraceField::kCount, TraceField::kGap};
  if (index == 0) return {TraceField::kPid, TraceField::kGap, TraceField::kPage, TraceField::kSkip};
  if (index - 1 == place_ && !fields_[index - 1].are_hex) {
    return {TraceField::kCount, TraceField::kGap, TraceField::kPid, TraceField::kPage,
            TraceField::kSkip};
  }
  return {TraceField::kSkip, TraceField::kGap, TraceField::kPid, TraceField::kSize,
          TraceField::kCount};
}

Columns TableLayout::columns_with(TraceField place) const {
  const bool has_op_words = std::any_of(fields_.begin(), fields_.end(), [](const Values& values) {
    return values.are_ops && values.rows > 0;
  });
  Columns columns;
  for (std::size_t index = 0; index < fields_.size(); ++index) {
    TraceField field = index == place_ ? place : meanings_of(index).front();
    if (field == TraceField::kOp && has_op_words && !fields_[index].are_ops)
      field = TraceField::kSkip;
    if (field == TraceField::kWrite && (has_op_words || place == TraceField::kPage))
      field = TraceField::kSkip;
    columns.push_back(has_field(columns, field) ? TraceField::kSkip : field);
  }
  // Beside an address that is written, the other is read. A number before it is no process.
  if (has_field(columns, TraceField::kWrite)) {
    for (TraceField& field : columns) {
      if (field != TraceField::kWrite)
        field = field == TraceField::kAddress ? TraceField::kRead : TraceField::kSkip;
    }
  }
  while (columns.back() == TraceField::kSkip) columns.pop_back();
  return columns;
}

// The options, and what they would make of the first row.
std::string TableLayout::offer_of(const Columns& columns, Radix radix) const {
  std::string text =
      fmt::format("\n  --columns {} --radix {}", columns_text(columns), name_of(radix));
  if (row_lines_.front() > 0) {
    text += fmt::format(" --skip-lines {}", sample_.line_numbers.at(row_lines_.front()) - 1);
  }
  if (sample_.options.comments == Comments::kNone) text += " --comments none";
  std::vector<std::string> parts;
  for (std::size_t index = 0; index < std::min(columns.size(), rows_[0].size()); ++index) {
    if (columns[index] == TraceField::kSkip) continue;
    const std::string_view word = rows_[0][index].substr(0, 20);
    const bool add_0x = is_place(columns[index]) && radix == Radix::kHex &&
                        word.find_first_of("xX") == std::string_view::npos;
    parts.push_back(fmt::format("{} {}{}", name_of(columns[index]), add_0x ? "0x" : "", word));
  }
  if (columns.size() < fields_.size() || has_field(columns, TraceField::kSkip)) {
    parts.emplace_back("and the other fields do not matter");
  }
  return text + "\n      if the first line means " + join({parts.begin(), parts.end()}, ", ");
}

std::string TableLayout::offers() const {
  if (!place_) return {};
  std::string text;
  for (const TraceField place : meanings_of(*place_)) {
    const Columns columns = columns_with(place);
    if (sample_.options.radix != Radix::kAuto) {
      text += offer_of(columns, sample_.options.radix);
      continue;
    }
    const bool is_hex = fields_[*place_].are_hex;
    if (!is_hex) text += offer_of(columns, Radix::kDecimal);
    if (is_hex || place == TraceField::kAddress) text += offer_of(columns, Radix::kHex);
  }
  return text;
}

bool TableLayout::suits_third_field() const {
  return fields_.size() == 3 && place_ != 2U && fields_[2].are_numbers && !fields_[2].are_hex &&
         !fields_[2].rise;
}

void TableLayout::refuse(std::string_view reason) const {
  std::string text(reason);
  for (std::size_t row = 0; row < std::min<std::size_t>(2, rows_.size()); ++row) {
    text += fmt::format("\n  line {}: {}", sample_.line_numbers.at(row_lines_[row]),
                        quote(sample_.lines[row_lines_[row]]));
  }
  if (!place_) sample_.refuse(text + "\nSee docs/traces.md for --format and --columns.");
  for (std::size_t index = 0; index < fields_.size(); ++index) {
    text += fmt::format("\n  field {} could be: {}", index + 1,
                        join(split(columns_text(meanings_of(index)), ','), ", "));
  }
  sample_.refuse(text + "\nName the fields in order with --columns. For example, add" + offers() +
                 "\nIf it means something else, change the names; docs/traces.md explains them.");
}

}  // namespace pagewave
