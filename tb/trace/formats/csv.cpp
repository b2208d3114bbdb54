// A table whose header names its columns. Columns with other names are ignored.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "sw/text/text.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

enum Column : std::uint8_t { kAddress, kPage, kOperation, kGap, kPid, kSize, kColumns };

// Headings are compared in lower case, with letters only.
constexpr std::array<std::string_view, kColumns> kHeadings = {
    " address addr vaddr va virtualaddress memoryaddress memaddr logicaladdress hexaddress "
    "addresshex ",
    " page pagenumber pageno vpn virtualpage ",
    " op operation type access accesstype rw readwrite mode kind action optype ",
    " gap delta ",
    " pid process processid ",
    " size bytes "};

constexpr std::size_t kAbsent = std::string_view::npos;
constexpr std::size_t kMostLinesAboveHeader = 5;

// A blank as delimiter stands for any run of separators.
void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
  cells.clear();
  if (delimiter == ' ') {
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) cells.push_back(word);
    return;
  }
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t index = 0; index < line.size(); ++index) {
    if (line[index] == '"') quoted = !quoted;
    if (line[index] != delimiter || quoted) continue;
    cells.push_back(line.substr(start, index - start));
    start = index + 1;
  }
  cells.push_back(line.substr(start));
}

struct CsvHeader {
  std::size_t lines_above = 0;
  char delimiter = ',';
  std::array<std::size_t, kColumns> position{};
  std::vector<std::string> ignored;

  bool has(Column column) const { return position.at(column) != kAbsent; }
};

std::optional<CsvHeader> read_header(std::string_view line) {
  CsvHeader header;
  const std::size_t first_delimiter = line.find_first_of(",;\t|");
  header.delimiter = first_delimiter == kAbsent ? ' ' : line[first_delimiter];
  header.position.fill(kAbsent);
  std::vector<std::string_view> cells;
  split_cells(line, header.delimiter, cells);
  for (std::size_t index = 0; index < cells.size(); ++index) {
    std::string name = lower_case(cells[index]);
    name.erase(std::remove_if(name.begin(), name.end(), [](char c) { return c < 'a' || c > 'z'; }),
               name.end());
    if (name.empty()) continue;
    const auto* known = std::find_if(kHeadings.begin(), kHeadings.end(), [&](auto headings) {
      return headings.find(" " + name + " ") != kAbsent;
    });
    const auto column = static_cast<Column>(known - kHeadings.begin());
    if (column == kColumns || header.has(column)) {
      header.ignored.push_back(name);
    } else {
      header.position.at(column) = index;
    }
  }
  // "Address trace for lab 3" is a title.
  if (header.delimiter == ' ' && !header.ignored.empty()) return std::nullopt;
  if (!header.has(kAddress) && !header.has(kPage)) return std::nullopt;
  return header;
}

std::optional<CsvHeader> find_header(const Sample& sample) {
  for (std::size_t index = 0; index < std::min(sample.lines.size(), kMostLinesAboveHeader);
       ++index) {
    if (std::optional<CsvHeader> header = read_header(sample.lines[index])) {
      header->lines_above = index;
      return header;
    }
  }
  return std::nullopt;
}

std::optional<Access> parse_operation(std::string_view word) {
  if (word.size() == 1 && word[0] >= '0' && word[0] <= '2') {
    return static_cast<Access>(word[0] - '0');  // as din numbers them
  }
  return parse_access(word);
}

class CsvFormat final : public LineFormat {
 public:
  CsvFormat(const Sample& sample, CsvHeader header)
      : header_(std::move(header)), header_text_(sample.lines[header_.lines_above]) {
    if (!header_.has(kAddress)) {
      radix_ = sample.options.radix == Radix::kHex ? Radix::kHex : Radix::kDecimal;
      return;
    }
    std::vector<std::string_view> addresses;
    for (const std::string_view line : sample.lines) {
      split_cells(line, header_.delimiter, cells_);
      if (parse_hex(cell(kAddress))) addresses.push_back(cell(kAddress));
    }
    radix_ = sample.radix_of(addresses);
  }

  Problem parse(std::string_view line, Collector& out) override {
    // The header may come again, where files were joined.
    if (lines_seen_++ < header_.lines_above || line == header_text_) return {};
    split_cells(line, header_.delimiter, cells_);
    const auto place = parse_in_radix(cell(header_.has(kAddress) ? kAddress : kPage), radix_);
    const auto access = header_.has(kOperation) ? parse_operation(cell(kOperation)) : Access::kLoad;
    const auto size = cell(kSize).empty() ? 1 : parse_number(cell(kSize));
    const auto gap = cell(kGap).empty() ? 0 : parse_number(cell(kGap));
    const auto pid = parse_number(cell(kPid));
    if (!place) return "expected one whole number in the address or page column";
    if (!access) return "expected R or W in the operation column";
    if (!size || !gap || (header_.has(kPid) && !pid)) {
      return "expected whole numbers in the size, gap and pid columns";
    }
    const ParsedAccess parsed{*place, *access, *size, *gap, pid};
    return header_.has(kAddress) ? out.add(parsed) : out.add_page(*place, parsed);
  }

  void add_notes(TraceNotes& notes) const override {
    notes.radix = radix_;
    notes.read_as = fmt::format("csv, {} {}", describe_radix(radix_),
                                header_.has(kAddress) ? "addresses" : "pages");
    notes.names_processes = header_.has(kPid);
    notes.pages_are_decimal = !header_.has(kAddress);
    if (header_.lines_above > 0) {
      notes.remarks.push_back(fmt::format("title lines skipped: {}", header_.lines_above));
    }
    if (!header_.has(kOperation)) notes.remarks.emplace_back("no operation column: all are reads");
    if (!header_.ignored.empty()) {
      notes.remarks.push_back("columns ignored: " +
                              join({header_.ignored.begin(), header_.ignored.end()}, ", "));
    }
  }

 private:
  // The cell's one word. A cell of several words comes back whole, and so fails to parse.
  std::string_view cell(Column column) const {
    const std::size_t position = header_.position.at(column);
    if (position >= cells_.size()) return {};
    const Words words(cells_[position]);
    return words.size() > 1 ? cells_[position] : words[0];
  }

  CsvHeader header_;
  std::string header_text_;
  Radix radix_ = Radix::kHex;
  std::uint64_t lines_seen_ = 0;
  std::vector<std::string_view> cells_;
};

}  // namespace

std::size_t count_csv_lines(const Sample& sample) {
  return find_header(sample) ? sample.lines.size() : 0;
}

std::unique_ptr<LineFormat> make_csv_format(const Sample& sample) {
  std::optional<CsvHeader> header = find_header(sample);
  if (!header) {
    sample.refuse(
        "--format csv needs a header with an 'address' or a 'page' column. For "
        "any other table use --columns.");
  }
  return std::make_unique<CsvFormat>(sample, std::move(*header));
}

}  // namespace pagewave
