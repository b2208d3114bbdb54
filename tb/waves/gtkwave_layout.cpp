#include "tb/waves/gtkwave_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace pagewave {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kLayoutMark = "[*] pagewave layout";
constexpr Cycles kClosingCycles = 70;
constexpr std::uint64_t kPicosecondsPerCycle = 1000;
constexpr double kWavePixels = 1290;  // of a window 1600 wide, beside the names

// GTKWave's flags for a trace: right-justified, and then binary, hex or decimal.
std::string_view gtkwave_flags(Notation notation) {
  if (notation == Notation::kHex) return "@22";
  return notation == Notation::kDecimal ? "@24" : "@28";
}

// A deep path loses its start, or it would push the waves off the screen.
std::string_view heading_of(std::string_view scope) {
  constexpr std::size_t kLongest = 24;
  if (scope.size() <= kLongest) return scope;
  return scope.substr(std::min(scope.find('.', scope.size() - kLongest), scope.rfind('.')) + 1);
}

// A state in a plain dump is a number, which GTKWave turns into a name with a translate file.
bool needs_translating(const WaveSignal& signal) {
  return !signal.names.empty() && signal.notation != Notation::kName;
}

fs::path translate_file(const fs::path& dump_path, const WaveSignal& signal) {
  return fs::absolute(dump_path).replace_extension(".names") / (short_name(signal) + ".txt");
}

void write_translate_files(const fs::path& dump_path, const std::vector<WaveSignal>& signals) {
  for (const WaveSignal& signal : signals) {
    if (!needs_translating(signal)) continue;
    std::string text;
    for (std::size_t value = 0; value < signal.names.size(); ++value)
      text += fmt::format("{} {}\n", value, signal.names[value]);
    const fs::path path = translate_file(dump_path, signal);
    std::error_code reported_by_write;
    fs::create_directory(path.parent_path(), reported_by_write);
    write_file("--waves-plain", path, text);
  }
}

// The signals in order, with a heading wherever the scope changes.
std::string layout_text(const VcdWriter& dump, const std::vector<std::size_t>& signals,
                        const fs::path& dump_path, Zoom zoom) {
  const Cycles shown =
      std::max<Cycles>(1, zoom == Zoom::kEnd ? std::min(dump.drawn_cycles(), kClosingCycles)
                                             : dump.opening_cycles());
  const Cycles first = dump.origin() + (zoom == Zoom::kEnd ? dump.drawn_cycles() - shown : 0);
  // GTKWave counts picoseconds, and at zoom z shows 2^-z of them in 200 pixels.
  const double units_in_view = static_cast<double>(shown * kPicosecondsPerCycle);
  std::string text = fmt::format(
      "{}\n[dumpfile] \"{}\"\n[timestart] {}\n[size] 1600 1000\n[pos] -1 -1\n*{:.6f} -1\n"
      "[sst_expanded] 0\n[signals_width] 260\n",
      kLayoutMark, dump_path.filename().string(), first * kPicosecondsPerCycle,
      -std::log2(units_in_view * 200 / kWavePixels));
  std::string_view scope;
  int translated = 0;
  for (const std::size_t index : signals) {
    const WaveSignal& signal = dump.signals()[index];

    if (signal.scope != scope) text += fmt::format("@200\n-{}\n", heading_of(scope = signal.scope));
    if (needs_translating(signal)) {
      // From where the layout was saved, GTKWave can find the file even after both have moved.
      if (++translated == 1) {
        text += fmt::format("[savefile] \"{}\"\n",
                            fs::absolute(dump_path).replace_extension(".gtkw").string());
      }
      text +=
          fmt::format("@2024\n^{} {}\n", translated, translate_file(dump_path, signal).string());
    } else {
      text += fmt::format("{}\n", gtkwave_flags(signal.notation));
    }
    text += fmt::format("pagewave.{}.{}{}\n", signal.scope, signal.name, signal.range);
  }
  return text;
}

// GTKWave drops the mark when it saves, so a layout without it is the user's own work.
bool is_users_layout(const fs::path& path) {
  return fs::exists(path) && read_file("--waves", path).rfind(kLayoutMark, 0) != 0;
}

}  // namespace

std::string short_name(const WaveSignal& signal) {
  return signal.scope.substr(signal.scope.rfind('.') + 1) + "." + signal.name;
}

fs::path write_gtkwave_layout(const VcdWriter& dump, const std::vector<std::size_t>& shown,
                              const fs::path& dump_path, Zoom zoom) {
  write_translate_files(dump_path, dump.signals());
  fs::path layout = fs::path(dump_path).replace_extension(".gtkw");
  if (!is_users_layout(layout))
    write_file("--waves", layout, layout_text(dump, shown, dump_path, zoom));
  return layout;
}

}  // namespace pagewave
