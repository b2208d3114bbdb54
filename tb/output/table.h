#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pagewave {

struct Table {
  using Row = std::vector<std::string>;

  Row header;
  std::vector<Row> rows;

  // Columns of numbers are aligned right, and the others left.
  std::string as_text() const;
  // Text is quoted where it needs to be, and never starts as a spreadsheet's formula would.
  std::string as_csv() const;
};

}  // namespace pagewave
