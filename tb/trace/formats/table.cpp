// Any table of references, with its fields named by --columns.
#include <fmt/format.h>

#include <algorithm>

#include "sw/text/text.h"
#include "tb/trace/formats/row_reader.h"

namespace pagewave {
namespace {

// Pages are decimal, as under --format pages, unless some page can only be hex.
Radix radix_of_table(const Sample& sample) {
  const Columns& columns = sample.options.columns;
  std::vector<std::string_view> places;
  std::vector<std::string_view> fields;
  for (const std::string_view line : sample.lines) {
    split_fields(line, sample.options.comments, fields);
    // A heading such as "add" would pass for hex.
    if (line.find_first_of("0123456789") == std::string_view::npos || parse_process_line(line))
      continue;
    for (std::size_t index = 0; index < std::min(columns.size(), fields.size()); ++index) {
      if (is_place(columns[index]) && parse_hex(fields[index])) places.push_back(fields[index]);
    }
  }
  if (!has_field(columns, TraceField::kPage) || sample.options.radix != Radix::kAuto) {
    return sample.radix_of(places);
  }
  return std::all_of(places.begin(), places.end(), parse_number) ? Radix::kDecimal : Radix::kHex;
}

class ColumnFormat final : public LineFormat {
 public:
  explicit ColumnFormat(const Sample& sample)
      : comments_(sample.options.comments),
        rows_(sample.options.columns, radix_of_table(sample), sample.options.offset_bits) {
    const Columns& columns = rows_.columns();
    may_end_early_ = columns.back() == TraceField::kRead || columns.back() == TraceField::kWrite;
    for (const std::string_view line : sample.lines) {
      split_fields(line, comments_, fields_);
      names_whole_rows_ |= fields_.size() == columns.size() &&
                           columns.back() != TraceField::kSkip && parse_hex(fields_.back());
    }
  }

  Problem parse(std::string_view line, Collector& out) override {
    if (parse_process_line(line)) return "START and STOP need a pid in --columns";
    const std::size_t named = rows_.columns().size();
    split_fields(line, comments_, fields_);
    // "1 200" is two fields after all, if the line would otherwise have too few.
    if (fields_.size() < named && !may_end_early_)
      split_fields(line, comments_, fields_, /*joins_groups=*/false);
    if (names_whole_rows_ && ends_in_digit_group(fields_, named)) return kCutNumber;
    fields_.resize(named);
    return rows_.read(fields_, out);
  }

  void add_notes(TraceNotes& notes) const override {
    rows_.add_notes(notes);
    notes.read_as =
        fmt::format("columns {}, {}", columns_text(rows_.columns()), describe_radix(notes.radix));
  }

 private:
  Comments comments_;
  RowReader rows_;
  bool may_end_early_ = false;
  bool names_whole_rows_ = false;  // some have no further field
  std::vector<std::string_view> fields_;
};

}  // namespace

std::unique_ptr<LineFormat> make_table_format(const Sample& sample) {
  return std::make_unique<ColumnFormat>(sample);
}

}  // namespace pagewave
