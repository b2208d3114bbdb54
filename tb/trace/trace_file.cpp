#include "tb/trace/trace_file.h"

#include <fmt/format.h>

#include <utility>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/terminal.h"
#include "tb/io/text_stream.h"
#include "tb/trace/formats/champsim.h"
#include "tb/trace/formats/compact.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

bool has_content(std::string_view line, Comments comments) {
  if (comments == Comments::kNone) return !take_word(line, comments).empty();
  const std::string_view start = trim(line).substr(0, 2);
  const bool is_comment = start == "; " || start.substr(0, 1) == "%";
  return !is_comment && !take_word(line).empty();
}

// Some courses' traces part their phases with such a line.
bool is_divider(std::string_view line) { return trim(line) == "*"; }

bool could_be_count(std::string_view line) {
  const Words words(line);
  constexpr std::uint64_t kLargestCount = low_bits(32);
  return words.size() == 1 && parse_number(words[0]).value_or(kLargestCount + 1) <= kLargestCount &&
         !is_plainly_hex(words[0]);
}

// A row of a table with a bad cell still has numbers in many of the others.
bool could_be_row(std::string_view line) {
  const Words words(line, Comments::kNone);
  std::size_t numbers = 0;
  std::size_t others = 0;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (parse_access(words[index])) continue;
    const bool has_digit = words[index].find_first_of("0123456789") != std::string_view::npos;
    ++(has_digit && parse_hex(words[index]) ? numbers : others);
  }
  return numbers > 0 && numbers >= others;
}

// Prose, as against a first reference with a slip in it.
bool could_be_title(std::string_view line) {
  const Words words(line);
  if (words.size() == 0) return true;
  if (has_sheet_error(line)) return false;
  if (words.size() > 3) return !parse_hex(words[0]) || !parse_hex(words[2]);
  const bool has_access = parse_access(words[0]) || parse_access(words[1]);
  const bool starts_with_digit = words[0][0] >= '0' && words[0][0] <= '9';
  const bool has_digit = line.find_first_of("0123456789") != std::string_view::npos;
  return !starts_with_digit && !(has_access && has_digit);
}

class TextTrace final : public Trace {
 public:
  TextTrace(ByteStream bytes, const TraceOptions& options)
      : text_(std::move(bytes)), options_(options), out_(options) {
    const Sample sample = take_sample();
    format_ = choose_format(sample);
    names_processes_ = notes().names_processes;
    has_hex_prefixes_ =
        lower_case(sample.lines[sample.lines.size() / 2]).find("0x") != std::string::npos;
  }

  bool read(Batch& batch) override {
    while (!out_.is_full() && has_lines()) {
      const std::size_t plain_lines = format_->parse_plain_lines(lines_, out_);
      line_number_ += plain_lines;
      past_first_line_ |= plain_lines > 0;
      if (!lines_.empty() && !out_.is_full()) parse_line(take_line(lines_));
    }
    return out_.hand_over(batch, name());
  }

  TraceNotes notes() const override {
    TraceNotes notes;
    notes.name = name();
    format_->add_notes(notes);
    notes.may_pause_or_exit |= notes.names_processes;
    if (has_hex_prefixes_ && options_.radix == Radix::kAuto) notes.radix = Radix::kHex;
    for (const std::string_view detail : {text_.encoding(), {text_.bytes().packing()}}) {
      if (!detail.empty()) notes.read_as += fmt::format(", {}", detail);
    }
    if (!heading_remark_.empty()) notes.remarks.push_back(heading_remark_);
    if (dividers_ > 0)
      notes.remarks.push_back(fmt::format("lines of only * skipped: {}", dividers_));
    if (bad_lines_ > 0) {
      notes.remarks.push_back(
          fmt::format("bad lines skipped: {}, the first at line {}", bad_lines_, first_bad_line_));
    }
    out_.add_notes(notes);
    return notes;
  }

 private:
  const std::string& name() const { return text_.bytes().name(); }

  bool has_lines() { return !lines_.empty() || !(lines_ = text_.next_lines()).empty(); }

  // Moves to the first line with content, and looks at the lines that were read along with it.
  Sample take_sample() {
    Sample sample{name(), {}, options_};
    sample.visit_whole_file = [this](const LineVisitor& visit) { visit_lines(visit); };
    if (!text_.looks_like_text()) {
      sample.refuse(
          "this is a binary file in no format that pagewave knows; see docs/traces.md. To trace a "
          "program, use 'pagewave record'.");
    }
    for (; line_number_ < options_.skip_lines; ++line_number_) {
      if (!has_lines()) {
        sample.refuse(fmt::format("it has only {} lines. Lower --skip-lines.", line_number_));
      }
      take_line(lines_);
    }
    bool has_comments = false;
    while (has_lines()) {
      std::uint64_t number = line_number_;
      for (std::string_view rest = lines_; !rest.empty();) {
        const std::string_view line = take_line(rest);
        ++number;
        if (has_content(line, options_.comments) && !is_divider(line)) {
          sample.lines.push_back(line);
          sample.line_numbers.push_back(number);
        } else if (!is_divider(line)) {
          has_comments |= has_content(line, Comments::kNone);
        }
      }
      if (!sample.lines.empty()) return sample;
      line_number_ = number;
      lines_ = {};
    }
    sample.refuse(has_comments
                      ? "it has no references, because every line is a comment. If those lines are "
                        "references, add --comments none and name their fields with --columns."
                      : "it has no references. Check that it is the right file.");
  }

  void visit_lines(const LineVisitor& visit) {
    ProgressLine progress;
    while (has_lines()) {
      throw_if_interrupted();
      if (progress.is_due()) progress.show(fmt::format("looking at line {}", line_number_));
      while (!lines_.empty()) {
        const std::string_view line = take_line(lines_);
        ++line_number_;
        if (has_content(line, options_.comments) && !is_divider(line)) visit(line_number_, line);
      }
    }
  }

  Problem parse_content(std::string_view line) {
    const auto event = names_processes_ ? parse_process_line(line) : std::nullopt;
    if (!event) return format_->parse(line, out_);
    if (event->starts) return out_.start_process(event->pid);
    out_.stop_process(event->pid);
    return {};
  }

  void parse_line(std::string_view line) {
    ++line_number_;
    if (!has_content(line, options_.comments)) return;
    if (is_divider(line)) {
      ++dividers_;
      return;
    }
    const Problem problem = parse_content(line);
    const bool is_first = !std::exchange(past_first_line_, true);
    if (problem.empty()) return;
    if (is_first && could_be_count(line)) {
      heading_remark_ = "count line skipped: " + quote(line);
    } else if (is_first && could_be_title(line) &&
               (options_.columns.empty() || !could_be_row(line))) {
      heading_remark_ = "title line skipped: " + quote(line);
    } else if (options_.skip_bad_lines) {
      if (bad_lines_++ == 0) first_bad_line_ = line_number_;
    } else {
      throw InputError(
          fmt::format("{}: line {}: {}: {}. Mend the line, or add --skip-bad-lines. If it is as it "
                      "should be, see --columns and --skip-lines.",
                      name(), line_number_, quote(line), problem));
    }
  }

  TextStream text_;
  TraceOptions options_;
  Collector out_;
  std::unique_ptr<LineFormat> format_;
  std::string_view lines_;
  std::uint64_t line_number_ = 0;
  bool has_hex_prefixes_ = false;
  bool names_processes_ = false;
  bool past_first_line_ = false;
  std::string heading_remark_;
  std::uint64_t dividers_ = 0;
  std::uint64_t bad_lines_ = 0;
  std::uint64_t first_bad_line_ = 0;
};

}  // namespace

std::unique_ptr<Trace> read_trace_file(ByteStream bytes, const TraceOptions& options) {
  TraceFormat format = options.format;
  if (format == TraceFormat::kPwt || is_compact_trace(bytes.start())) {
    TraceOptions plain{format == TraceFormat::kPwt ? format : TraceFormat::kAuto};
    plain.no_fetch = options.no_fetch;
    plain.split = options.split;
    plain.split_lines = options.split_lines;
    plain.warm_up = options.warm_up;
    plain.limit = options.limit;
    if (plain.reading_key() != options.reading_key()) {
      throw InputError(
          fmt::format("{}: a .pwt has been read already. Of the options for reading traces, "
                      "keep only --no-fetch, --split, --warm-up and --limit.",
                      bytes.name()));
    }
    return read_compact_trace(std::move(bytes), options);
  }
  if (format == TraceFormat::kAuto) {
    format = recognise_records(bytes.start());
    if (format == TraceFormat::kCloudsuite || format == TraceFormat::kOracleGeneral) {
      throw InputError(fmt::format(
          "{}: this looks like {} records. If it is, add --format {}.", bytes.name(),
          format == TraceFormat::kCloudsuite ? "ChampSim's 96-byte" : "libCacheSim's 24-byte",
          name_of(format)));
    }
  }
  if (format == TraceFormat::kChampsim || format == TraceFormat::kCloudsuite ||
      format == TraceFormat::kOracleGeneral) {
    if (!options.columns.empty() || options.skip_lines > 0 || options.comments == Comments::kNone) {
      throw InputError(
          fmt::format("{}: {} records have no lines. Drop --columns, --skip-lines and --comments.",
                      bytes.name(), name_of(format)));
    }
    return read_records(std::move(bytes), format, options);
  }
  return std::make_unique<TextTrace>(std::move(bytes), options);
}

}  // namespace pagewave
