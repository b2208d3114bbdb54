#include "tb/waves/vcd_writer.h"

#include <fmt/format.h>

#include <algorithm>

namespace pagewave {
namespace {

enum OwnSignal : std::size_t { kClockSignal, kCycleSignal, kSkippedSignal, kOwnSignals };

constexpr Cycles kClockedWaitInTrueTime = 32;

std::string vcd_code(std::size_t signal) {
  constexpr std::size_t kLetters = 26;
  std::string code;
  for (++signal; signal > 0; signal /= kLetters) code += static_cast<char>('a' + signal % kLetters);
  return code;
}

// "age[3]" becomes "age_3", since the standard would read it as bit 3 of age.
std::string plain_name(std::string name) {
  std::replace(name.begin(), name.end(), '[', '_');
  name.erase(std::remove(name.begin(), name.end(), ']'), name.end());
  return name;
}

// Without leading zeros.
std::string binary_digits(const WaveValue* words, unsigned width) {
  if (!words[0]) return "z";
  std::size_t word = words_for(width) - 1;
  while (word > 0 && words[word] == 0U) --word;
  std::string digits =
      fmt::format("{:b}", words[word].value_or(0) & low_bits(std::min(width, 64U)));
  while (word-- > 0) digits += fmt::format("{:064b}", words[word].value_or(0));
  return digits;
}

}  // namespace

VcdWriter::VcdWriter(Sink sink, std::vector<WaveSignal> signals, Cycles longest_wait,
                     Dialect dialect)
    : sink_(std::move(sink)), signals_(std::move(signals)), longest_wait_(longest_wait) {
  signals_.insert(signals_.begin(), {{"clock", "clk", 1, Notation::kBinary, {}},
                                     {"clock", "cycle", 64, Notation::kDecimal, {}},
                                     {"clock", "skipped", 64, Notation::kDecimal, {}}});
  for (WaveSignal& signal : signals_) {
    first_word_.push_back(values_.size());
    values_.resize(values_.size() + words_for(signal.width));
    if (dialect == Dialect::kPlain) {
      signal.scope = plain_name(signal.scope);
      signal.name = plain_name(signal.name);
      if (signal.notation == Notation::kName) signal.notation = Notation::kDecimal;
    }
    if (signal.range.empty() && signal.width > 1 && signal.notation != Notation::kName)
      signal.range = fmt::format("[{}:0]", signal.width - 1);
  }
  written_.resize(signals_.size());
  changed_.resize(signals_.size());
  write_header();
}

void VcdWriter::write_header() {
  sink_("$version pagewave $end\n$timescale 100ps $end\n$scope module pagewave $end\n");
  std::vector<std::string_view> open;
  for (std::size_t index = 0; index < signals_.size(); ++index) {
    const WaveSignal& signal = signals_[index];
    const std::vector<std::string_view> path = split(signal.scope, '.');
    while (open.size() > path.size() || !std::equal(open.begin(), open.end(), path.begin())) {
      sink_("$upscope $end\n");
      open.pop_back();
    }
    while (open.size() < path.size()) {
      open.push_back(path[open.size()]);
      sink_(fmt::format("$scope module {} $end\n", open.back()));
    }
    const bool is_string = signal.notation == Notation::kName;
    sink_(fmt::format("$var {} {} {} {}{}{} $end\n", is_string ? "string" : "wire",
                      is_string ? 1 : signal.width,
                      vcd_code(signal.notation == Notation::kClock ? kClockSignal : index),
                      signal.name, signal.range.empty() ? "" : " ", signal.range));
  }
  for (std::size_t depth = 0; depth <= open.size(); ++depth) sink_("$upscope $end\n");
  sink_("$enddefinitions $end\n");
}

void VcdWriter::write(Cycles cycle, const WaveValues& values) {
  if (!cycle_) return write_first(cycle, values);
  // As it goes, so that a limit on the file's size holds within a wait.
  if (longest_wait_ == kForever) draw_until(cycle);
  // A quiet stretch may be sampled more than once. It is still one wait.
  if (std::equal(values.begin(), values.end(), values_.begin() + kOwnSignals)) return;
  draw_until(cycle);
  if (++changes_ == kChangesInView) opening_cycles_ = drawn_;
  mark_time(drawn_ * kUnitsPerCycle);
  set_all(values);
}

// The edge that opens cycle 0 is the reset, so rst_ni rises just after it.
void VcdWriter::write_first(Cycles cycle, const WaveValues& values) {
  WaveValues at_edge = values;
  for (std::size_t index = kOwnSignals; cycle == 0 && index < signals_.size(); ++index) {
    if (signals_[index].name == "rst_ni") at_edge[first_word_[index] - kOwnSignals] = 0;
  }
  if (longest_wait_ == 0 || longest_wait_ == kForever) origin_ = cycle;
  cycle_ = cycle;
  ++changes_;
  mark_time(0);
  sink_("$dumpvars\n");
  set(kClockSignal, 1);
  set(kCycleSignal, cycle);
  set(kSkippedSignal, std::nullopt);
  set_all(at_edge);
  sink_("$end\n");
  if (at_edge != values) mark_time(1);
  set_all(values);
}

void VcdWriter::set_all(const WaveValues& values) {
  for (std::size_t index = kOwnSignals; index < signals_.size(); ++index)
    set_words(index, &values[first_word_[index] - kOwnSignals]);
}

void VcdWriter::finish(Cycles end) {
  draw_until(end);
  mark_time(drawn_ * kUnitsPerCycle);
}

void VcdWriter::draw_until(Cycles end) {
  const Cycles start = cycle_.value_or(end);
  const Cycles span = end - start;
  const Cycles clocked =
      std::min(span, longest_wait_ == 0 ? kClockedWaitInTrueTime : longest_wait_);
  for (Cycles offset = 0; offset < clocked; ++offset) {
    mark_time((drawn_ + offset) * kUnitsPerCycle);
    set(kClockSignal, 1);
    set(kCycleSignal, start + offset);
    set(kSkippedSignal, clocked < span ? WaveValue(span - clocked) : std::nullopt);
    mark_time((drawn_ + offset) * kUnitsPerCycle + kUnitsPerCycle / 2);
    set(kClockSignal, 0);
  }
  drawn_ += longest_wait_ == 0 ? span : clocked;
  cycle_ = end;
}

void VcdWriter::set_words(std::size_t signal, const WaveValue* words) {
  const WaveSignal& declared = signals_[signal];
  const WaveValue* end = words + words_for(declared.width);
  WaveValue* held = &values_[first_word_[signal]];
  if (written_[signal] && std::equal(words, end, held)) return;
  changed_[signal] = written_[signal];
  written_[signal] = true;
  std::copy(words, end, held);
  if (declared.notation == Notation::kClock) return;
  const std::string code = vcd_code(signal);
  if (declared.notation == Notation::kName) {
    const WaveValue value = *words;
    std::string name = value ? std::to_string(*value) : "-";
    if (value && *value < declared.names.size()) name = declared.names[*value];
    sink_(fmt::format("s{} {}\n", name, code));
    return;
  }
  const std::string bits = binary_digits(words, declared.width);
  sink_(declared.width == 1 ? fmt::format("{}{}\n", bits, code)
                            : fmt::format("b{} {}\n", bits, code));
}

void VcdWriter::mark_time(std::uint64_t units) {
  if (time_ >= units) return;
  sink_(fmt::format("#{}\n", origin_ * kUnitsPerCycle + units));
  time_ = units;
}

}  // namespace pagewave
