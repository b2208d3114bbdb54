#include "tb/cli/steps_option.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/config/cache_options.h"
#include "tb/config/quantities.h"
#include "tb/output/access_times.h"
#include "tb/output/summary.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostPrintedSteps = 2000;

enum class StepsView : std::uint8_t { kFrames, kTranslation };

constexpr std::array<std::string_view, 2> names_of(StepsView /*tag*/) {
  return {"frames", "translation"};
}

StepsView view_to_show(const Arguments& arguments, const RunConfig& config) {
  const bool shows_translation = is_about_translation(config) || arguments.flag("binary");
  const StepsView view =
      parse_name<StepsView>(arguments.value("steps"))
          .value_or(shows_translation ? StepsView::kTranslation : StepsView::kFrames);
  if (view == StepsView::kFrames && !config.has_paging())
    throw InputError("--steps=frames: this machine has no OS to fill frames. Use --steps.");
  if (view == StepsView::kFrames && arguments.flag("binary"))
    throw InputError("--binary splits addresses, and --steps=frames shows none. Use --steps.");
  return view;
}

// Whoever gives a time wants to see what comes of it.
bool wants_cycles(const Arguments& arguments) {
  if (arguments.has("cycles")) return arguments.flag("cycles");
  return std::any_of(arguments.settings.begin(), arguments.settings.end(), [](const auto& setting) {
    const auto& [option, value] = setting;
    const std::string& text = describes_cache(option) ? value : option;
    return text.find("latency") != std::string::npos || option == "disk" || option == "disk-seek" ||
           option == "clock-mhz";
  });
}

Markup steps_markup(const Arguments& arguments) {
  const std::string typed = arguments.value("steps-format", "text");
  if (const auto markup = parse_name<Markup>(typed)) return *markup;
  refuse_value("steps-format", typed, offer(typed, all_names<Markup>()));
}

}  // namespace

bool is_about_translation(const RunConfig& config) {
  return config.os.geometry.is_own() || config.os.start.tlb || config.has_hierarchy() ||
         config.physical || config.given_memory || config.os.first_touch == FirstTouch::kPresent;
}

bool wants_steps(const Arguments& arguments) {
  if (!arguments.has("steps"))
    return arguments.has("steps-format") || arguments.flag("binary") || arguments.flag("cycles");
  const std::string typed = arguments.value("steps");
  if (parse_name<StepsView>(typed)) return true;
  for (const std::string& operand : arguments.operands) {
    if (parse_name<StepsView>(operand) && !std::filesystem::exists(operand))
      throw InputError(
          fmt::format("there is no file {0}. To choose that view, write --steps={0}.", operand));
  }
  try {
    return arguments.flag("steps");
  } catch (const InputError&) {
    refuse_value("steps", typed, offer(typed, all_names<StepsView>()));
  }
}

StepsPrinter::StepsPrinter(const Arguments& arguments, const MachineState& state)
    : markup_(steps_markup(arguments)),
      frames_were_given_(arguments.has("frames")),
      shows_translation_(view_to_show(arguments, state.config()) == StepsView::kTranslation),
      shows_binary_(arguments.flag("binary")),
      steps_(state, kMostPrintedSteps),
      translations_(state, kMostPrintedSteps),
      times_(wants_cycles(arguments) ? std::make_unique<AccessTimes>(state, kMostPrintedSteps)
                                     : nullptr) {
  if (!shows_translation_ && state.frames() > StepRecorder::kMostFrames) {
    throw InputError(
        fmt::format("--steps has a column for each frame. Use at most {} --frames, or "
                    "--steps=translation, or --events FILE.",
                    StepRecorder::kMostFrames));
  }
}

StepsPrinter::~StepsPrinter() = default;

Observer* StepsPrinter::timer() { return times_.get(); }

Observer& StepsPrinter::observer() {
  if (shows_translation_) return translations_;
  return steps_;
}

std::string StepsPrinter::text() const {
  const std::size_t frames = frames_were_given_ ? steps_.state().frames() : steps_.frames_used();
  std::vector<Figure> figures =
      shows_translation_ ? translations_.figures() : std::vector{steps_figure(steps_, frames)};
  if (shows_binary_) figures.insert(figures.begin() + 1, translations_.binary_fields());
  if (times_) figures.push_back(times_->figure());
  return render(figures, markup_);
}

std::string StepsPrinter::answer(const RunResult& result) const {
  const RunConfig& config = steps_.state().config();
  return answer_text(config, result, shows_translation_ || config.tlb_entries_were_given);
}

std::string StepsPrinter::afterword(const RunResult& result) const {
  const RunConfig& config = steps_.state().config();
  std::vector<std::string_view> more;
  if (!shows_translation_) more.emplace_back("--steps=translation shows the TLB and the walks");
  if (shows_translation_ && !shows_binary_)
    more.emplace_back("--binary splits each address into its fields");
  if (!times_) more.emplace_back("--cycles shows the time that it took");
  return (times_ ? costs_text(config, result) + "\n" : "") + setting_text(config, result) +
         (more.empty() ? "" : fmt::format("more     {}\n", join(more, "; ")));
}

}  // namespace pagewave
