#include "tb/output/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

namespace pagewave {
namespace {

bool reads_as_number(std::string_view cell) {
  return cell.find_first_not_of("0123456789,.%+-") == std::string_view::npos;
}

std::string csv_cell(std::string cell) {
  char* end = nullptr;
  static_cast<void>(std::strtod(cell.c_str(), &end));
  const bool is_number = *end == '\0' && reads_as_number(cell);
  if (!is_number && cell.find_first_of("=+-@\t\r") == 0) cell.insert(0, "'");
  if (cell.find_first_of(",;\"\n\r") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char letter : cell) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + "\"";
}

}  // namespace

std::string Table::as_text() const {
  std::vector<std::size_t> widths;
  std::vector<bool> numeric(header.size(), true);
  for (const std::string& title : header) widths.push_back(title.size());
  for (const Row& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], row[column].size());
      numeric[column] = numeric[column] && reads_as_number(row[column]);
    }
  }
  std::string text;
  const auto add = [&](const Row& row) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      text += numeric[column] ? fmt::format("{:>{}}  ", row[column], widths[column])
                              : fmt::format("{:<{}}  ", row[column], widths[column]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  };
  add(header);
  std::for_each(rows.begin(), rows.end(), add);
  return text;
}

std::string Table::as_csv() const {
  std::string text;
  const auto add = [&](const Row& row) {
    for (const std::string& cell : row) text += csv_cell(cell) + ",";
    text.back() = '\n';
  };
  add(header);
  std::for_each(rows.begin(), rows.end(), add);
  return text;
}

}  // namespace pagewave
