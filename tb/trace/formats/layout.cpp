#include "tb/trace/formats/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "hw/arch/bits.h"
#include "sw/text/text.h"
#include "tb/trace/formats/table_census.h"

namespace pagewave {
namespace {

bool looks_like_addresses(const FieldCensus& field) {
  return field.are_numbers() && field.are_hex() && field.is_large() && field.distinct() > 1;
}

// How an offer reads one field of the first row.
std::string reading_of(TraceField field, std::string_view word, Radix radix) {
  if (field == TraceField::kIsRead || (field == TraceField::kOp && !parse_access(word))) {
    return fmt::format(
        "op {} ({})", word,
        field == TraceField::kOp ? "0 is a read and 1 a write" : "1 is a read and 0 a write");
  }
  const bool add_0x =
      is_place(field) && radix == Radix::kHex && word.find_first_of("xX") == std::string_view::npos;
  return fmt::format("{} {}{}", name_of(field), add_0x ? "0x" : "", word.substr(0, 20));
}

}  // namespace

TableLayout::TableLayout(const Sample& sample)
    : sample_(sample), table_(std::make_shared<TableCensus>(sample)), place_(likeliest_place()) {}

std::optional<std::size_t> TableLayout::likeliest_place() const {
  const std::vector<FieldCensus>& fields = table_->fields;
  const auto merit = [](const FieldCensus& field) {
    return std::tuple(field.are_hex() && field.is_large(), field.distinct() > 1 && !field.rise(),
                      field.is_large(), field.are_hex(), field.distinct());
  };
  std::optional<std::size_t> best;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    if (!fields[index].are_numbers() || fields[index].rows() < table_->rows) continue;
    if (!best || merit(fields[index]) > merit(fields[*best])) best = index;
  }
  return best;
}

std::string TableLayout::doubt() const {
  if (const auto& odd = table_->odd_line)
    return fmt::format("line {} is not like the others: {}", odd->number, quote(odd->text));
  const std::vector<FieldCensus>& fields = table_->fields;
  bool has_words = false;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    if (fields[index].is_free_text())
      return fmt::format("field {} mixes words and numbers", index + 1);
    has_words |=
        !fields[index].are_numbers() && !fields[index].are_ops() && fields[index].rows() > 0;
  }
  if (!place_) return "no field is a number on every line";
  if (has_words && fields[*place_].rise())
    return "its likeliest address only rises, as a time does";
  const Columns likeliest = columns_with(meanings_of(*place_).front());
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const bool is_used = index < likeliest.size() && likeliest[index] != TraceField::kSkip;
    if (!is_used && looks_like_addresses(fields[index]))
      return fmt::format("fields {} and {} both look like addresses", std::min(index, *place_) + 1,
                         std::max(index, *place_) + 1);
    const bool is_ragged_flag = fields[index].are_numbers() && fields[index].is_flag() &&
                                fields[index].rows() < table_->rows;
    if (!has_field(likeliest, TraceField::kOp) && (fields[index].hint_at_ops() || is_ragged_flag))
      return fmt::format("field {} looks like an operation, but is not a known one on every line",
                         index + 1);
  }
  return {};
}

Columns TableLayout::meanings_of(std::size_t index) const {
  const FieldCensus& field = table_->fields[index];
  const bool is_everywhere = field.rows() == table_->rows;
  if (field.are_ops() && is_everywhere) return {TraceField::kOp};
  if (!field.are_numbers()) return {TraceField::kSkip};
  if (index == place_) {
    if (!field.are_hex() && field.largest() >= bit(48)) return {TraceField::kPage};  // hashed ids
    return field.span_pages() ? Columns{TraceField::kAddress, TraceField::kPage}
                              : Columns{TraceField::kPage, TraceField::kAddress};
  }
  if (!is_everywhere) {
    return field.is_large() ? Columns{TraceField::kWrite, TraceField::kRead, TraceField::kSkip}
                            : Columns{TraceField::kSkip};
  }
  if (field.are_hex()) return {TraceField::kSkip, TraceField::kAddress, TraceField::kPage};
  if (index == 0 && table_->starts_processes && field.distinct() <= kMostProcesses)
    return {TraceField::kPid};
  if (field.count_lines()) return {TraceField::kSkip, TraceField::kTime, TraceField::kPage};
  if (field.rise())
    return {TraceField::kTime, TraceField::kSkip, TraceField::kAddress, TraceField::kPage};
  if (field.is_large())
    return {TraceField::kSkip, TraceField::kAddress, TraceField::kPage, TraceField::kGap,
            TraceField::kPid};
  if (field.is_flag())
    return {TraceField::kOp, TraceField::kIsRead, TraceField::kPid, TraceField::kSkip};
  if (field.are_sizes() && field.largest() > 2)
    return {TraceField::kSize, TraceField::kPid, TraceField::kSkip};
  if (field.distinct() == 1)
    return {TraceField::kSkip, TraceField::kPid, TraceField::kCount, TraceField::kGap};
  if (index == 0 && field.distinct() > kMostProcesses)
    return {TraceField::kSkip, TraceField::kGap, TraceField::kPage};
  if (index == 0) return {TraceField::kPid, TraceField::kGap, TraceField::kPage, TraceField::kSkip};
  if (index - 1 == place_ && !table_->fields[index - 1].are_hex())
    return {TraceField::kCount, TraceField::kGap, TraceField::kPid, TraceField::kPage,
            TraceField::kSkip};
  return {TraceField::kSkip, TraceField::kGap, TraceField::kPid, TraceField::kSize,
          TraceField::kCount};
}

Columns TableLayout::columns_with(TraceField place) const {
  const std::vector<FieldCensus>& fields = table_->fields;
  const bool has_op_words = std::any_of(fields.begin(), fields.end(),
                                        [](const FieldCensus& field) { return field.are_ops(); });
  Columns columns;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    TraceField field = index == place_ ? place : meanings_of(index).front();
    if (has_op_words &&
        (field == TraceField::kWrite || (field == TraceField::kOp && !fields[index].are_ops())))
      field = TraceField::kSkip;
    columns.push_back(has_field(columns, field) ? TraceField::kSkip : field);
  }
  // Beside an address that is written, the other is read. A number before it is no process.
  if (has_field(columns, TraceField::kWrite)) {
    for (TraceField& field : columns) {
      if (field != TraceField::kWrite)
        field = field == place ? TraceField::kRead : TraceField::kSkip;
    }
  }
  while (columns.back() == TraceField::kSkip) columns.pop_back();
  return columns;
}

// The options, and what they would make of the first row.
std::string TableLayout::offer_of(const Columns& columns, Radix radix) const {
  const TableCensus::Line& first = table_->first_rows.front();
  std::string text =
      fmt::format("\n  --columns {} --radix {}", columns_text(columns), name_of(radix));
  if (table_->has_heading) text += fmt::format(" --skip-lines {}", first.number - 1);
  if (sample_.options.comments == Comments::kNone) text += " --comments none";
  std::vector<std::string_view> words;
  split_fields(first.text, sample_.options.comments, words);
  words.resize(columns.size());
  std::vector<std::string> parts;
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (columns[index] == TraceField::kSkip) continue;
    parts.push_back(words[index].empty()
                        ? fmt::format("and field {} of other lines is an address to {}", index + 1,
                                      name_of(columns[index]))
                        : reading_of(columns[index], words[index], radix));
  }
  if (columns.size() < table_->fields.size() || has_field(columns, TraceField::kSkip))
    parts.emplace_back("and the other fields do not matter");
  return text + "\n      if the first line means " + join({parts.begin(), parts.end()}, ", ");
}

std::string TableLayout::offers() const {
  std::string text;
  for (const TraceField place : meanings_of(place_.value_or(0))) {
    Columns columns = columns_with(place);
    if (has_field(columns, TraceField::kWrite) && !text.empty()) continue;
    if (table_->starts_processes && !has_field(columns, TraceField::kPid)) continue;
    bool is_hex = false;
    std::optional<std::size_t> flag;
    for (std::size_t index = 0; index < columns.size(); ++index) {
      is_hex |= is_place(columns[index]) && table_->fields[index].are_hex();
      if (columns[index] == TraceField::kOp && table_->fields[index].is_flag()) flag = index;
    }
    for (const Radix radix : {Radix::kDecimal, Radix::kHex}) {
      const bool is_likely =
          radix == Radix::kHex ? is_hex || place == TraceField::kAddress : !is_hex;
      if (sample_.options.radix == Radix::kAuto ? !is_likely : radix != sample_.options.radix)
        continue;
      text += offer_of(columns, radix);
      if (!flag) continue;
      Columns other_way = columns;
      other_way[*flag] = TraceField::kIsRead;
      text += offer_of(other_way, radix);
    }
  }
  return text;
}

bool TableLayout::suits_third_field() const {
  const std::vector<FieldCensus>& fields = table_->fields;
  return fields.size() == 3 && place_ != 2U && fields[2].are_numbers() && !fields[2].are_hex() &&
         !fields[2].rise() && fields[2].largest() <= low_bits(32);
}

bool TableLayout::suits_din() const {
  const std::vector<FieldCensus>& fields = table_->fields;
  return fields.size() == 2 && fields[0].are_numbers() && fields[0].largest() <= 2 &&
         !table_->odd_line;
}

void TableLayout::refuse(std::string_view reason) const {
  std::string text(reason);
  for (const TableCensus::Line& row : table_->first_rows)
    text += fmt::format("\n  line {}: {}", row.number, quote(row.text));
  const std::string why_not = doubt();
  const std::string to_paste = why_not.empty() ? offers() : "";
  if (to_paste.empty()) {
    sample_.refuse(fmt::format(
        "{}\nNo reading of the whole file is likely{}{}.\nIf it is a table of references, name its "
        "fields in order with --columns; see docs/traces.md.",
        text, why_not.empty() ? "" : ": ", why_not));
  }
  for (std::size_t index = 0; index < table_->fields.size(); ++index) {
    text += fmt::format("\n  field {} could be: {}", index + 1,
                        join(split(columns_text(meanings_of(index)), ','), ", "));
  }
  sample_.refuse(text + "\nName the fields in order with --columns. For example, add" + to_paste +
                 "\nIf it means something else, change the names; docs/traces.md explains them.");
}

}  // namespace pagewave
