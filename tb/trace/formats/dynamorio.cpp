// DynamoRIO's text traces: those of its samples, and drmemtrace's view.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sw/text/text.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

using Record = std::optional<ParsedAccess>;

Record record_of(std::string_view address, std::optional<Access> access, std::string_view size) {
  const auto place = address.substr(0, 2) == "0x" ? parse_hex(address) : std::nullopt;
  const auto bytes = parse_number(size);
  if (!place || !access || !bytes) return std::nullopt;
  return ParsedAccess{*place, *access, *bytes};
}

std::optional<Access> read_or_write(std::string_view word) {
  if (word == "r") return Access::kLoad;
  return word == "w" ? std::optional(Access::kStore) : std::nullopt;
}

// Anything but r and w that starts with a small letter is an opcode.
std::optional<Access> access_or_opcode(std::string_view word) {
  if (word.empty() || word[0] < 'a' || word[0] > 'z') return std::nullopt;
  return read_or_write(word).value_or(Access::kFetch);
}

// "0x401000:  3, mov", then "0x7ffc0000:  8, r"
Record read_memtrace_simple(std::string_view line) {
  const Words words(line);
  if (words.size() < 3 || words[0].data()[words[0].size()] != ':') return std::nullopt;
  return record_of(words[0], access_or_opcode(words[2]), words[1]);
}

// "0x401000,r,8,0x7ffc0000"
Record read_memtrace_x86(std::string_view line) {
  const Words words(line);
  return words.size() == 4 ? record_of(words[3], read_or_write(words[1]), words[2]) : std::nullopt;
}

// "0x401000,mov"
Record read_instrace(std::string_view line) {
  const Words words(line);
  return words.size() >= 2 ? record_of(words[0], Access::kFetch, "1") : std::nullopt;
}

// "10  2: W0.T3256418 write  8 byte(s) @ 0x7ffc0000 by PC 0x401000"
Record read_view(std::string_view line) {
  std::string_view kind;
  std::string_view size;
  for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
    if (word == "byte(s)") return record_of(Words(line)[1], parse_access(kind), size);
    kind = std::exchange(size, word);
  }
  return std::nullopt;
}

struct Dialect {
  std::string_view name;
  std::string_view heading;
  Record (*read)(std::string_view line);
  std::string_view remark;
};

constexpr Dialect kMemtraceSimple{"memtrace_simple",
                                  "Format: <data address>:", read_memtrace_simple,
                                  "it has only the fetches of instructions that access memory"};
constexpr Dialect kView{"view", "<--record#->", read_view,
                        "the lines of all threads run as one process"};
constexpr std::array<Dialect, 4> kDialects = {
    {kMemtraceSimple,
     {"memtrace_x86", "Format: <instr address>,<(r)ead", read_memtrace_x86, "it has no fetches"},
     {"instrace", "Format: <instr address>,<opcode>", read_instrace, "it has only fetches"},
     kView}};

bool has_heading(std::string_view line, const Dialect& dialect) {
  return line.rfind(dialect.heading, 0) == 0;
}

// Two of them can be told without their headings.
std::optional<Dialect> dialect_of(const Sample& sample) {
  std::size_t opcodes = 0;
  std::size_t operands = 0;
  for (const std::string_view line : sample.lines) {
    for (const Dialect& dialect : kDialects) {
      if (has_heading(line, dialect)) return dialect;
    }
    if (read_view(line)) return kView;
    const std::string_view kind = Words(line)[2];
    if (!read_memtrace_simple(line)) continue;
    if (read_or_write(kind)) ++operands;
    if (!parse_access(kind)) ++opcodes;
  }
  const bool is_simple =
      opcodes > 0 && operands > 0 && (opcodes + operands) * 2 > sample.lines.size();
  return is_simple ? std::optional(kMemtraceSimple) : std::nullopt;
}

class DynamorioFormat final : public LineFormat {
 public:
  explicit DynamorioFormat(const Dialect& dialect) : dialect_(dialect) {}

  Problem parse(std::string_view line, Collector& out) override {
    if (has_heading(line, dialect_)) return {};
    if (const Record record = dialect_.read(line)) return out.add(*record);
    const auto has = [&](std::string_view text) {
      return line.find(text) != std::string_view::npos;
    };
    const bool is_cut_access = has(" ifetch ") || has(" read ") || has(" write ");
    if (dialect_.name != kView.name || (is_cut_access && !has("<marker")))
      return "expected an address, a size and a kind, as on DynamoRIO's other lines";
    ++other_lines_;
    return {};
  }

  void add_notes(TraceNotes& notes) const override {
    notes.read_as = fmt::format("dynamorio, {}", dialect_.name);
    notes.remarks.emplace_back(dialect_.remark);
    if (other_lines_ > 0)
      notes.remarks.push_back(
          fmt::format("markers, prefetches and other lines skipped: {}", other_lines_));
  }

 private:
  Dialect dialect_;
  std::uint64_t other_lines_ = 0;
};

}  // namespace

std::size_t count_dynamorio_lines(const Sample& sample) {
  const std::optional<Dialect> dialect = dialect_of(sample);
  if (!dialect) return 0;
  const auto count = std::count_if(sample.lines.begin(), sample.lines.end(), [&](auto line) {
    return has_heading(line, *dialect) || dialect->read(line);
  });
  return static_cast<std::size_t>(count);
}

std::unique_ptr<LineFormat> make_dynamorio_format(const Sample& sample) {
  sample.refuse_options_for_tables("DynamoRIO");
  return std::make_unique<DynamorioFormat>(dialect_of(sample).value_or(kMemtraceSimple));
}

}  // namespace pagewave
