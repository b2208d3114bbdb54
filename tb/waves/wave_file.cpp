#include "tb/waves/wave_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "hw/arch/errors.h"
#include "tb/io/subprocess.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kLayoutMark = "[*] pagewave layout";
constexpr Cycles kClosingCycles = 70;
constexpr std::uint64_t kPicosecondsPerCycle = 1000;
constexpr double kWavePixels = 1290;  // of a window 1600 wide, beside the names

bool is_fst(const fs::path& path) { return lower_case(path.extension().string()) == ".fst"; }

const fs::path& checked_dump_path(const fs::path& path) {
  if (is_fst(path)) {
    require_program("vcd2fst", "--waves FILE.fst", "gtkwave");
  } else if (lower_case(path.extension().string()) != ".vcd") {
    throw InputError(fmt::format("--waves {}: the name must end in .vcd or .fst.", path.string()));
  }
  return path;
}

// GTKWave's flags for a trace: right-justified, and then binary, hex or decimal.
std::string_view gtkwave_flags(Notation notation) {
  if (notation == Notation::kHex) return "@22";
  return notation == Notation::kDecimal ? "@24" : "@28";
}

// A signal's name with its block, such as "tlb.state".
std::string short_name(const WaveSignal& signal) {
  return signal.scope.substr(signal.scope.rfind('.') + 1) + "." + signal.name;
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

WaveFile::WaveFile(const fs::path& path, Cycles longest_wait, Dialect dialect)
    : path_(checked_dump_path(path)),
      longest_wait_(longest_wait),
      dialect_(dialect),
      vcd_("--waves", path) {}

void WaveFile::declare(std::vector<WaveSignal> signals, std::string_view shown) {
  const VcdWriter& writer = writer_.emplace(vcd_, std::move(signals), longest_wait_, dialect_);
  if (shown.empty()) return;
  std::vector<std::string> names;
  for (const WaveSignal& signal : writer.signals()) names.push_back(short_name(signal));
  for (const std::string_view name : split(shown, ',')) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) {
      throw InputError(fmt::format("--waves-show: the dump has no {}. {}", quote(name),
                                   offer(name, {names.begin(), names.end()})));
    }
    shown_.push_back(static_cast<std::size_t>(found - names.begin()));
  }
}

std::string WaveFile::finish(Cycles end, Zoom zoom) {
  writer_->finish(end);
  if (shown_.empty()) {
    for (std::size_t index = 0; index < writer_->signals().size(); ++index) {
      if (writer_->has_changed(index)) shown_.push_back(index);
    }
    // In a run, what the OS is doing and the user's own modules come first, so that they are in
    // view.
    const auto rank = [this](std::size_t index) {
      const WaveSignal& signal = writer_->signals()[index];
      if (signal.scope == "os")
        return signal.name == "reference" || signal.name == "activity" ? 0 : 2;
      if (signal.scope == "clock") return -1;
      return signal.scope.rfind("inside.", 0) == 0 ? 1 : 2;
    };
    const auto has_rank = [&](int wanted) {
      return std::any_of(shown_.begin(), shown_.end(),
                         [&](std::size_t index) { return rank(index) == wanted; });
    };
    if (has_rank(0) && has_rank(1)) {
      std::stable_sort(shown_.begin(), shown_.end(), [&](std::size_t left, std::size_t right) {
        return rank(left) < rank(right);
      });
    }
  }
  if (is_fst(path_)) {
    OutputFile fst("--waves", path_);
    const ProgramResult result =
        run_program({"vcd2fst", "-v", vcd_.flushed_temporary(), "-f", fst.flushed_temporary()});
    if (result.status != 0) throw InputError("--waves: vcd2fst failed: " + result.output);
    fst.commit();
  } else {
    vcd_.commit();
  }
  write_translate_files(path_, writer_->signals());
  const fs::path layout = fs::path(path_).replace_extension(".gtkw");
  if (!is_users_layout(layout))
    write_file("--waves", layout, layout_text(*writer_, shown_, path_, zoom));
  return shell_words({"gtkwave", path_, layout});
}

}  // namespace pagewave
