// Writes a VCD file at one cycle a nanosecond, and adds the signals clk, cycle and skipped.
#pragma once

#include <functional>

#include "tb/io/files.h"
#include "tb/waves/signals.h"

namespace pagewave {

// kPlain is strict IEEE 1364. kNamed writes states as strings, which is GTKWave's extension.
enum class Dialect : std::uint8_t { kNamed, kPlain };

class VcdWriter {
 public:
  static constexpr std::uint64_t kUnitsPerCycle = 10;  // the time unit is 100 ps

  // A wait of more than `longest_wait` cycles is drawn that long: `skipped` shows what was left
  // out, and `cycle` stays true. With 0, time is true and only the clock stops. With kForever,
  // time is true and every edge is drawn.
  using Sink = std::function<void(std::string_view lines)>;
  VcdWriter(Sink sink, std::vector<WaveSignal> signals, Cycles longest_wait,
            Dialect dialect = Dialect::kNamed);
  VcdWriter(OutputFile& file, std::vector<WaveSignal> signals, Cycles longest_wait,
            Dialect dialect = Dialect::kNamed)
      : VcdWriter([&file](std::string_view lines) { file.write(lines); }, std::move(signals),
                  longest_wait, dialect) {}

  // The values hold from `cycle` until the next call's.
  void write(Cycles cycle, const WaveValues& values);
  void finish(Cycles end);

  const std::vector<WaveSignal>& signals() const { return signals_; }
  // Whether a signal did anything worth looking at.
  bool has_changed(std::size_t signal) const { return changed_[signal]; }
  // As many cycles from the start as a screen can show: more where little changes.
  Cycles opening_cycles() const { return opening_cycles_.value_or(drawn_); }
  // Where the ruler starts: at the first cycle if time is true, and otherwise at 0.
  Cycles origin() const { return origin_; }
  Cycles drawn_cycles() const { return drawn_; }

 private:
  static constexpr std::uint64_t kChangesInView = 70;

  void write_header();
  void draw_until(Cycles end);
  void write_first(Cycles cycle, const WaveValues& values);
  void set_all(const WaveValues& values);
  void set(std::size_t signal, WaveValue value) { set_words(signal, &value); }
  void set_words(std::size_t signal, const WaveValue* words);
  void mark_time(std::uint64_t units);

  Sink sink_;
  std::vector<WaveSignal> signals_;
  Cycles longest_wait_;
  WaveValues values_;
  std::vector<std::size_t> first_word_;  // of each signal in values_
  std::vector<bool> written_;
  std::vector<bool> changed_;
  std::optional<Cycles> cycle_;  // of the values that are in force
  std::uint64_t changes_ = 0;
  std::optional<Cycles> opening_cycles_;
  Cycles origin_ = 0;
  Cycles drawn_ = 0;
  std::optional<std::uint64_t> time_;
};

}  // namespace pagewave
