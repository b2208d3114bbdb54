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
  ColumnFormat(const TraceOptions& options, Radix radix)
      : comments_(options.comments), rows_(options.columns, radix, options.offset_bits) {}

  Problem parse(std::string_view line, Collector& out) override {
    if (parse_process_line(line)) return "START and STOP need a pid in --columns";
    split_fields(line, comments_, fields_);
    fields_.resize(rows_.columns().size());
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
  std::vector<std::string_view> fields_;
};

}  // namespace

std::unique_ptr<LineFormat> make_table_format(const Sample& sample) {
  return std::make_unique<ColumnFormat>(sample.options, radix_of_table(sample));
}

}  // namespace pagewave
