// Any table of references, with its fields named by --columns.
#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/bits.h"
#include "sw/text/text.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

constexpr std::uint64_t kLongestRun = bit(22);

std::optional<Access> parse_op(std::string_view word) {
  if (word == "0") return Access::kLoad;
  return word == "1" ? Access::kStore : parse_access(word);
}

// Pages are decimal, as under --format pages, unless some page can only be hex.
Radix radix_of_table(const Sample& sample) {
  const Columns& columns = sample.options.columns;
  std::vector<std::string_view> places;
  std::vector<std::string_view> fields;
  for (const std::string_view line : sample.lines) {
    split_fields(line, sample.options.comments, fields);
    // A heading such as "add" would pass for hex.
    if (line.find_first_of("0123456789") == std::string_view::npos) continue;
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
  ColumnFormat(TraceOptions options, Radix radix) : options_(std::move(options)), radix_(radix) {}

  Problem parse(std::string_view line, Collector& out) override {
    split_fields(line, options_.comments, fields_);
    fields_.resize(options_.columns.size());
    Row row{{}, 1, last_time_};
    places_.clear();
    for (std::size_t index = 0; index < fields_.size(); ++index) {
      const TraceField field = options_.columns[index];
      const Problem problem = read_field(field, fields_[index], row);
      if (problem.empty()) continue;
      problem_ = fmt::format("field {} ({}) {}", index + 1, name_of(field), problem);
      return problem_;
    }
    last_time_ = row.time;
    return add_row(row, out);
  }

  void add_notes(TraceNotes& notes) const override {
    notes.radix = radix_;
    notes.read_as =
        fmt::format("columns {}, {}", columns_text(options_.columns), describe_radix(radix_));
    notes.names_processes = has(TraceField::kPid);
    notes.pages_are_decimal = has(TraceField::kPage);
    notes.depends_on_page_size = has(TraceField::kCount);
  }

 private:
  struct Row {
    ParsedAccess access;
    std::uint64_t count;
    std::optional<std::uint64_t> time;
  };

  bool has(TraceField field) const { return has_field(options_.columns, field); }

  Problem read_field(TraceField field, std::string_view word, Row& row) {
    if (field == TraceField::kSkip) return {};
    if (word.empty())
      return field == TraceField::kRead || field == TraceField::kWrite ? "" : "is missing";
    if (field == TraceField::kOp) {
      const std::optional<Access> access = parse_op(word);
      if (!access) return "should be a word such as R or W, or 0 or 1";
      row.access.access = *access;
      return {};
    }
    const Radix radix = is_place(field) ? radix_ : Radix::kDecimal;
    const std::optional<std::uint64_t> number = parse_in_radix(word, radix);
    if (!number) return radix == Radix::kHex ? "should be hex" : "should be a decimal whole number";
    switch (field) {
      case TraceField::kCount:
        row.count = *number;
        return row.count > kLongestRun ? "can be at most 4194304" : "";
      case TraceField::kTime:
        if (*number < row.time.value_or(0)) return "is earlier than on the line before";
        row.access.gap = *number - row.time.value_or(*number);
        row.time = number;
        break;
      case TraceField::kGap: row.access.gap = *number; break;
      case TraceField::kPid: row.access.pid = number; break;
      case TraceField::kSize: row.access.size = *number; break;
      default: places_.emplace_back(field, *number);
    }
    return {};
  }

  Problem add_row(const Row& row, Collector& out) const {
    ParsedAccess access = row.access;
    if (places_.empty() || row.count == 0) return out.add_gap(access.gap);
    for (const auto& [field, first] : places_) {
      if (field == TraceField::kRead) access.access = Access::kLoad;
      if (field == TraceField::kWrite) access.access = Access::kStore;
      for (std::uint64_t step = 0; step < row.count; ++step) {
        access.address = first + (field == TraceField::kPage ? step : step << options_.offset_bits);
        if (access.address < first) return "these pages run past a 64-bit address";
        const Problem problem =
            field == TraceField::kPage ? out.add_page(access.address, access) : out.add(access);
        if (!problem.empty()) return problem;
        access.gap = 0;
      }
    }
    return {};
  }

  TraceOptions options_;
  Radix radix_;
  std::optional<std::uint64_t> last_time_;
  std::vector<std::string_view> fields_;
  std::vector<std::pair<TraceField, std::uint64_t>> places_;  // of the line in hand
  std::string problem_;
};

}  // namespace

std::unique_ptr<LineFormat> make_table_format(const Sample& sample) {
  return std::make_unique<ColumnFormat>(sample.options, radix_of_table(sample));
}

}  // namespace pagewave
