// Turns the fields of a row into references. --columns names them, or a CSV's header does.
#pragma once

#include "tb/trace/formats/line_format.h"

namespace pagewave {

inline constexpr Problem kCutNumber =
    "its last number seems to have a thousands separator; if that is another field, call it skip";

class RowReader {
 public:
  RowReader(Columns columns, Radix radix, unsigned offset_bits)
      : columns_(std::move(columns)), radix_(radix), offset_bits_(offset_bits) {}

  // `fields` has one for each column. The Problem is valid until the next call.
  Problem read(const std::vector<std::string_view>& fields, Collector& out);
  // All but read_as.
  void add_notes(TraceNotes& notes) const;

  const Columns& columns() const { return columns_; }
  bool has(TraceField field) const { return has_field(columns_, field); }

 private:
  struct Row {
    ParsedAccess access;
    std::uint64_t count;
    std::optional<std::uint64_t> time;
  };

  Problem read_field(TraceField field, std::string_view word, Row& row);
  Problem add_row(const Row& row, Collector& out) const;

  Columns columns_;
  Radix radix_;
  unsigned offset_bits_;
  std::optional<std::uint64_t> last_time_;
  std::vector<std::pair<TraceField, std::uint64_t>> places_;  // of the row in hand
  std::string problem_;
};

}  // namespace pagewave
