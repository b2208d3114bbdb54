#include "tb/output/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "sw/text/text.h"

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

using Measure = std::size_t (*)(std::string_view);

std::size_t in_characters(std::string_view cell) { return cell.size(); }

// LaTeX's lengths are in tenths of an em. They suit the article class at 10 to 12 points.
constexpr std::size_t kLatexLine = 330;
constexpr std::size_t kLatexGap = 13;
constexpr std::size_t kSmallLatexLine = 385;
constexpr std::size_t kSmallLatexGap = 7;
constexpr std::size_t kWidestLatexCell = 130;  // a wider one is set as a paragraph
constexpr std::size_t kLatexRowsOnAPage = 32;

// An estimate, which errs on the wide side.
std::size_t in_print(std::string_view cell) {
  std::size_t width = 0;
  for (const char letter : trim(cell)) {
    if (std::string_view(" !,-.:;()_fijlrst").find(letter) != std::string_view::npos) {
      width += 4;
    } else if (std::string_view("MWm").find(letter) != std::string_view::npos) {
      width += 10;
    } else {
      width += (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ? 5 : 8;
    }
  }
  return width;
}

std::vector<std::size_t> widths_of(const Table& table, Measure measure = in_characters) {
  std::vector<std::size_t> widths;
  widths.reserve(table.header.size());
  for (const std::string& title : table.header) widths.push_back(measure(title));
  for (const Table::Row& row : table.rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], measure(row[column]));
  }
  return widths;
}

std::vector<bool> numeric_columns(const Table& table) {
  std::vector<bool> numeric(table.header.size(), true);
  for (const Table::Row& row : table.rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      numeric[column] = numeric[column] && reads_as_number(row[column]);
  }
  return numeric;
}

// The first column, and those from `first` up to `end`.
Table part_of(const Table& table, std::size_t first, std::size_t end) {
  const auto cut = [&](const Table::Row& row) {
    Table::Row part{row.front()};
    for (std::size_t column = first; column < std::min(end, row.size()); ++column)
      part.push_back(row[column]);
    return part;
  };
  Table part{cut(table.header), {}};
  for (const Table::Row& row : table.rows) part.rows.push_back(cut(row));
  return part;
}

// Tables that each fit in `line`, with `gap` between columns. All repeat the first column.
std::vector<Table> split_to_fit(const Table& table, const std::vector<std::size_t>& widths,
                                std::size_t gap, std::size_t line) {
  if (widths.size() < 2) return {table};
  std::vector<Table> parts;
  for (std::size_t first = 1, end = 1; first < widths.size(); first = end) {
    std::size_t used = widths.front() + gap + widths[end++];
    for (; end < widths.size() && used + gap + widths[end] <= line; ++end)
      used += gap + widths[end];
    parts.push_back(part_of(table, first, end));
  }
  return parts;
}

std::string marked_up(const Table::Row& row, std::string (*escape)(std::string_view),
                      std::string_view separator) {
  Table::Row cells;
  for (const std::string& cell : row) cells.push_back(escape(trim(cell)));
  return join({cells.begin(), cells.end()}, separator);
}

// A tabular cannot break across pages, so a long table becomes several.
std::string tabulars(const Table& table, std::size_t widest_cell) {
  const std::vector<std::size_t> widths = widths_of(table, in_print);
  const std::vector<bool> numeric = numeric_columns(table);
  const auto line = [](const Table::Row& row) {
    return marked_up(row, latex_text, " & ") + " \\\\ \\hline\n";
  };
  std::string opening = "\\noindent\n\\begin{tabular}{|";
  for (std::size_t column = 0; column < widths.size(); ++column) {
    const std::string_view aligned = numeric[column] ? "r|" : "l|";
    opening += widths[column] > widest_cell ? fmt::format("p{{{}em}}|", widest_cell / 10) : aligned;
  }
  opening += "}\n\\hline\n" + line(table.header);
  std::string text = opening;
  std::size_t lines = 0;
  for (const Table::Row& row : table.rows) {
    std::size_t height = 1;
    for (const std::string& cell : row) height = std::max(height, 1 + in_print(cell) / widest_cell);
    if (lines > 0 && lines + height > kLatexRowsOnAPage) {
      text += "\\end{tabular}\\par\\medskip\n" + opening;
      lines = 0;
    }
    lines += height;
    text += line(row);
  }
  return text + "\\end{tabular}\n";
}

}  // namespace

std::string markdown_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("\\`*_[]<>|&~$#").find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter == '\n' || letter == '\r' ? ' ' : letter;
  }
  return escaped;
}

std::string latex_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    switch (letter) {
      case '\\': escaped += "\\textbackslash{}"; break;
      case '~': escaped += "\\textasciitilde{}"; break;
      case '^': escaped += "\\textasciicircum{}"; break;
      case '<': escaped += "\\textless{}"; break;
      case '>': escaped += "\\textgreater{}"; break;
      case '|': escaped += "\\textbar{}"; break;
      // These would belong to the line break before them.
      case '[':
      case '*': escaped += {'{', letter, '}'}; break;
      case '\n':
      case '\r': escaped += ' '; break;
      default:
        if (std::string_view("#$%&_{}").find(letter) != std::string_view::npos) escaped += '\\';
        if (letter == '-' && !escaped.empty() && escaped.back() == '-') escaped += "{}";  // no dash
        escaped += letter;
    }
  }
  return escaped;
}

std::string Table::as_text() const {
  const std::vector<std::size_t> widths = widths_of(*this);
  const std::vector<bool> numeric = numeric_columns(*this);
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

std::string Table::as_text(std::size_t width) const {
  std::string text;
  for (const Table& part : split_to_fit(*this, widths_of(*this), 2, width))
    text += (text.empty() ? "" : "\n") + part.as_text();
  return text;
}

std::string Table::as_markdown() const {
  std::string text = "| " + marked_up(header, markdown_text, " | ") + " |\n|";
  for (const bool is_numeric : numeric_columns(*this)) text += is_numeric ? "--:|" : "---|";
  for (const Row& row : rows) text += "\n| " + marked_up(row, markdown_text, " | ") + " |";
  return text + "\n";
}

std::string Table::as_latex() const {
  std::vector<std::size_t> widths = widths_of(*this, in_print);
  if (std::accumulate(widths.begin(), widths.end(), widths.size() * kLatexGap) <= kLatexLine)
    return tabulars(*this, kLatexLine);
  for (std::size_t& width : widths) width = std::min(width, kWidestLatexCell);
  std::string text;
  for (const Table& part :
       split_to_fit(*this, widths, kSmallLatexGap, kSmallLatexLine - kSmallLatexGap)) {
    text += (text.empty() ? "" : "\\par\\medskip\n") + tabulars(part, kWidestLatexCell);
  }
  return "{\\footnotesize\\setlength{\\tabcolsep}{0.3em}\n" + text + "\\par}\n";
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
