// Lists of pages or of addresses, any number to a line. A w after a number marks a write.
#include <fmt/core.h>

#include "sw/text/text.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

// Returns false, leaving `found` in any state, if the line holds anything else.
bool read_numbers(std::string_view line, Radix radix, std::vector<ParsedAccess>& found) {
  found.clear();
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    if (const auto access = parse_access(word); access && !found.empty()) {
      found.back().access = *access;
      continue;
    }
    const bool is_write = word.back() == 'w' || word.back() == 'W';
    const auto number = parse_in_radix(word.substr(0, word.size() - (is_write ? 1 : 0)), radix);
    if (!number) return false;
    found.push_back({*number, is_write ? Access::kStore : Access::kLoad});
  }
  return true;
}

class NumberFormat final : public LineFormat {
 public:
  NumberFormat(bool are_pages, Radix radix) : are_pages_(are_pages), radix_(radix) {}

  Problem parse(std::string_view line, Collector& out) override {
    if (!read_numbers(line, radix_, found_)) {
      return radix_ == Radix::kHex ? "expected hex numbers"
                                   : "expected decimal numbers; for hex with no 0x add --radix 16";
    }
    for (const ParsedAccess& access : found_) {
      const Problem problem = are_pages_ ? out.add_page(access.address, access) : out.add(access);
      if (!problem.empty()) return problem;
    }
    return {};
  }

  void add_notes(TraceNotes& notes) const override {
    notes.read_as =
        fmt::format("{}, {}", are_pages_ ? "pages" : "addresses", describe_radix(radix_));
    notes.pages_are_decimal = are_pages_;
  }

 private:
  bool are_pages_;
  Radix radix_;
  std::vector<ParsedAccess> found_;
};

}  // namespace

std::size_t count_number_lines(const Sample& sample) {
  std::size_t count = 0;
  std::vector<ParsedAccess> found;
  for (const std::string_view line : sample.lines) {
    if (!parse_access(Words(line)[1]) && read_numbers(line, Radix::kHex, found)) ++count;
  }
  return count;
}

std::unique_ptr<LineFormat> make_number_format(const Sample& sample) {
  if (sample.options.format == TraceFormat::kAuto) {
    sample.refuse(
        fmt::format("bare numbers such as {} could be pages or addresses. Add --format "
                    "pages or --format addresses.",
                    quote(sample.lines.back())));
  }
  const Radix radix = sample.options.radix == Radix::kHex ? Radix::kHex : Radix::kDecimal;
  return std::make_unique<NumberFormat>(sample.options.format == TraceFormat::kPages, radix);
}

}  // namespace pagewave
