// What the fields of an unknown table could be. This only words a question; it never decides.
#pragma once

#include "tb/trace/formats/line_format.h"

namespace pagewave {

struct TableCensus;

class TableLayout {
 public:
  // Reads the whole file, so that what it offers holds for every line. The sample's lines are then
  // spoilt.
  explicit TableLayout(const Sample& sample);

  // Whether the lines are an address, an operation, and a number that --third-field can name.
  bool suits_third_field() const;
  // Whether they are one of Dinero's labels and a number.
  bool suits_din() const;

  // Throws `reason`, with two of the lines, what each field could be, and options to paste.
  [[noreturn]] void refuse(std::string_view reason) const;

 private:
  std::optional<std::size_t> likeliest_place() const;
  // Why no reading is likely, or nothing.
  std::string doubt() const;
  // The likeliest first.
  Columns meanings_of(std::size_t index) const;
  Columns columns_with(TraceField place) const;
  std::string offer_of(const Columns& columns, Radix radix) const;
  std::string offers() const;

  const Sample& sample_;
  std::shared_ptr<const TableCensus> table_;
  std::optional<std::size_t> place_;
};

}  // namespace pagewave
