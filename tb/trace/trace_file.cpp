#include "tb/trace/trace_file.h"

#include <fmt/core.h>

#include <utility>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/text_stream.h"
#include "tb/trace/formats/champsim.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

bool has_content(std::string_view line) {
  const std::string_view start = trim(line).substr(0, 2);
  const bool is_comment = start == "; " || start.substr(0, 1) == "%";
  return !is_comment && !take_word(line).empty();
}

// Prose, as against a first reference with a slip in it.
bool could_be_title(std::string_view line) {
  const Words words(line);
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
    Sample sample{name(), {}, options_};
    if (!text_.looks_like_text()) {
      sample.refuse(
          "this is a binary file, and not of ChampSim's records. To trace a program, "
          "use 'pagewave record'.");
    }
    for (std::uint64_t lines_seen = 0; sample.lines.empty();) {
      line_number_ = lines_seen;
      lines_ = text_.next_lines();
      if (lines_.empty()) sample.refuse("it has no references. Check that it is the right file.");
      for (std::string_view rest = lines_; !rest.empty(); ++lines_seen) {
        if (const auto line = take_line(rest); has_content(line)) sample.lines.push_back(line);
      }
    }
    format_ = choose_format(sample);
  }

  bool read(Batch& batch) override {
    while (out_.batch().size() < kBatchSize) {
      if (lines_.empty() && (lines_ = text_.next_lines()).empty()) break;
      const std::size_t plain_lines = format_->parse_plain_lines(lines_, out_);
      line_number_ += plain_lines;
      past_first_line_ |= plain_lines > 0;
      if (!lines_.empty()) parse_line(take_line(lines_));
    }
    return out_.hand_over(batch, name());
  }

  TraceNotes notes() const override {
    TraceNotes notes;
    notes.name = name();
    format_->add_notes(notes);
    for (const std::string_view detail : {text_.encoding(), {text_.bytes().packing()}}) {
      if (!detail.empty()) notes.read_as += fmt::format(", {}", detail);
    }
    if (!title_.empty()) notes.remarks.push_back("title line skipped: " + title_);
    if (bad_lines_ > 0) {
      notes.remarks.push_back(
          fmt::format("bad lines skipped: {}, the first at line {}", bad_lines_, first_bad_line_));
    }
    out_.add_notes(notes);
    return notes;
  }

 private:
  const std::string& name() const { return text_.bytes().name(); }

  void parse_line(std::string_view line) {
    ++line_number_;
    if (!has_content(line)) return;
    const Problem problem = format_->parse(line, out_);
    const bool is_first = !std::exchange(past_first_line_, true);
    if (problem.empty()) return;
    if (is_first && could_be_title(line)) {
      title_ = quote(line);
    } else if (options_.skip_bad_lines) {
      if (bad_lines_++ == 0) first_bad_line_ = line_number_;
    } else {
      throw InputError(fmt::format("{}: line {}: {}: {}. Mend the line, or add --skip-bad-lines.",
                                   name(), line_number_, quote(line), problem));
    }
  }

  TextStream text_;
  TraceOptions options_;
  Collector out_;
  std::unique_ptr<LineFormat> format_;
  std::string_view lines_;
  std::uint64_t line_number_ = 0;
  bool past_first_line_ = false;
  std::string title_;
  std::uint64_t bad_lines_ = 0;
  std::uint64_t first_bad_line_ = 0;
};

}  // namespace

std::unique_ptr<Trace> read_trace_file(ByteStream bytes, const TraceOptions& options) {
  TraceFormat format = options.format;
  if (format == TraceFormat::kAuto) {
    format = recognise_records(bytes.start());
    if (format == TraceFormat::kCloudsuite) {
      throw InputError(
          fmt::format("{}: this looks like ChampSim's 96-byte records. If it is, add "
                      "--format cloudsuite.",
                      bytes.name()));
    }
  }
  if (format == TraceFormat::kChampsim || format == TraceFormat::kCloudsuite) {
    return read_records(std::move(bytes), format, options);
  }
  return std::make_unique<TextTrace>(std::move(bytes), options);
}

}  // namespace pagewave
