#include "tb/waves/mismatch.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/waves/wave_file.h"

namespace pagewave {
namespace {

std::string unused_file_name() {
  for (int number = 1;; ++number) {
    const std::string stem = number == 1 ? "mismatch" : fmt::format("mismatch-{}", number);
    const auto is_taken = [&](const char* ending) {
      return std::filesystem::exists(stem + ending);
    };
    if (!is_taken(".vcd") && !is_taken(".gtkw") && !is_taken(".html")) return stem + ".vcd";
  }
}

}  // namespace

void fail_with_waveform(const std::string& finding, std::string_view what_is_drawn,
                        std::vector<WaveSignal> signals,
                        const std::vector<std::pair<Cycles, WaveValues>>& cycles) {
  std::string waveform;
  try {
    WaveFile file(unused_file_name(), 4, Dialect::kNamed, WaveFile::Also::kPage);
    file.declare(std::move(signals));
    for (const auto& [cycle, values] : cycles) file.write(cycle, values);
    waveform = fmt::format("{}: {}", what_is_drawn,
                           file.finish(cycles.back().first + 1, Zoom::kEnd, finding));
  } catch (const InputError& unwritable) {
    waveform = fmt::format("No waveform: {}", unwritable.what());
  }
  throw CheckFailure(finding + "\n" + waveform);
}

}  // namespace pagewave
