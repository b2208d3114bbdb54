#include "tb/verify/behaviour/trial.h"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>

#include "tb/waves/wave_file.h"

namespace pagewave {
namespace {

// Cases run side by side, so a name is taken by creating its file.
std::string reserve_waveform_name() {
  for (int number = 1;; ++number) {
    const std::string stem = number == 1 ? "behaviour" : fmt::format("behaviour-{}", number);
    if (std::filesystem::exists(stem + ".gtkw") || std::filesystem::exists(stem + ".html"))
      continue;
    std::FILE* file = std::fopen((stem + ".vcd").c_str(), "wx");
    if (file == nullptr && errno == EEXIST) continue;
    if (file != nullptr) static_cast<void>(std::fclose(file));
    return stem + ".vcd";
  }
}

}  // namespace

Verdict& Trial::verdict_on(std::string_view property) {
  for (Verdict& verdict : findings_.verdicts) {
    if (verdict.property == property) return verdict;
  }
  return findings_.verdicts.emplace_back(Verdict{std::string(property), 0, ""});
}

void Trial::fail(std::string_view property, std::string_view why) {
  Verdict& verdict = verdict_on(property);
  if (!verdict.failure.empty()) return;
  verdict.checked = std::max<std::uint64_t>(verdict.checked, 1);
  verdict.failure = fmt::format("in cycle {}, {}.", now_, why);
  if (std::exchange(may_draw_, false))
    verdict.failure += "\n" + draw(fmt::format("{}: {}", property, verdict.failure));
}

void Trial::measure(std::string name, const Mean& mean, std::string unit) {
  if (mean.count == 0) return;
  const double value = static_cast<double>(mean.total) / static_cast<double>(mean.count);
  findings_.measurements.push_back({std::move(name), value, std::move(unit)});
}

Findings Trial::run(const std::function<void()>& tests) {
  try {
    tests();
  } catch (const CheckFailure& stop) {
    fail(kHandshakes, stop.what());
  }
  std::sort(
      findings_.verdicts.begin(), findings_.verdicts.end(),
      [](const Verdict& left, const Verdict& right) { return left.property < right.property; });
  return findings_;
}

std::string Trial::draw(std::string_view caption) const {
  try {
    WaveFile file(reserve_waveform_name(), 4, Dialect::kNamed, WaveFile::Also::kPage);
    for (Cycles cycle = now_ - std::min(now_, kCyclesDrawn - 1); cycle <= now_; ++cycle) {
      std::vector<WaveSignal> signals;
      SignalList list(config_, file.is_declared() ? nullptr : &signals);
      list_pins(cycle, list);
      if (!file.is_declared()) file.declare(std::move(signals));
      file.write(cycle, list.take_values());
    }
    return "The cycles that led to it: " + file.finish(now_ + 1, Zoom::kEnd, caption);
  } catch (const InputError& unwritable) {
    return fmt::format("No waveform: {}", unwritable.what());
  }
}

}  // namespace pagewave
