#include "tb/waves/wave_file.h"

#include <fmt/core.h>

#include <cmath>

#include "hw/arch/errors.h"
#include "tb/io/subprocess.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kLayoutMark = "[*] pagewave layout";
constexpr Cycles kMostCyclesInView = 70;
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

// A heading for each scope, over those of its signals that change.
std::string layout_text(const VcdWriter& dump, const fs::path& dump_path, Zoom zoom) {
  const Cycles shown = std::clamp<Cycles>(dump.drawn_cycles(), 1, kMostCyclesInView);
  const Cycles first = zoom == Zoom::kEnd ? dump.drawn_cycles() - shown : 0;
  // At zoom z, 200 pixels are 2^-z time units.
  const double units_in_view = static_cast<double>(shown * VcdWriter::kUnitsPerCycle);
  std::string text = fmt::format(
      "{}\n[dumpfile] \"{}\"\n[timestart] {}\n[size] 1600 1000\n[pos] -1 -1\n*{:.6f} -1\n"
      "[sst_expanded] 0\n[signals_width] 260\n",
      kLayoutMark, dump_path.filename().string(), first * VcdWriter::kUnitsPerCycle,
      -std::log2(units_in_view * 200 / kWavePixels));
  std::string_view heading;
  for (std::size_t index = 0; index < dump.signals().size(); ++index) {
    const WaveSignal& signal = dump.signals()[index];
    if (!dump.has_changed(index)) continue;
    if (signal.scope != heading) text += fmt::format("@200\n-{}\n", heading = signal.scope);
    text +=
        fmt::format("{}\npagewave.{}.{}{}\n", gtkwave_flags(signal.notation), signal.scope,
                    signal.name, signal.width > 1 ? fmt::format("[{}:0]", signal.width - 1) : "");
  }
  return text;
}

// GTKWave drops the mark when it saves, so a layout without it is the user's own work.
bool is_users_layout(const fs::path& path) {
  return fs::exists(path) && read_file("--waves", path).rfind(kLayoutMark, 0) != 0;
}

}  // namespace

WaveFile::WaveFile(const fs::path& path, Cycles longest_wait)
    : path_(checked_dump_path(path)), longest_wait_(longest_wait), vcd_("--waves", path) {}

std::string WaveFile::finish(Cycles end, Zoom zoom) {
  writer_->finish(end);
  if (is_fst(path_)) {
    OutputFile fst("--waves", path_);
    const ProgramResult result =
        run_program({"vcd2fst", "-v", vcd_.flushed_temporary(), "-f", fst.flushed_temporary()});
    if (result.status != 0) throw InputError("--waves: vcd2fst failed: " + result.output);
    fst.commit();
  } else {
    vcd_.commit();
  }
  const fs::path layout = fs::path(path_).replace_extension(".gtkw");
  if (!is_users_layout(layout)) write_file("--waves", layout, layout_text(*writer_, path_, zoom));
  return shell_words({"gtkwave", path_, layout});
}

}  // namespace pagewave
