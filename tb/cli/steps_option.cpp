#include "tb/cli/steps_option.h"

#include <fmt/format.h>

#include <filesystem>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/config/quantities.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostPrintedSteps = 2000;

enum class StepsView : std::uint8_t { kFrames, kTranslation };

constexpr std::array<std::string_view, 2> names_of(StepsView /*tag*/) {
  return {"frames", "translation"};
}

StepsView view_to_show(const Arguments& arguments, const RunConfig& config) {
  const bool is_about_translation =
      config.os.geometry.is_own() || config.os.start.tlb || config.has_hierarchy();
  return parse_name<StepsView>(arguments.value("steps"))
      .value_or(is_about_translation ? StepsView::kTranslation : StepsView::kFrames);
}

Markup steps_markup(const Arguments& arguments) {
  const std::string typed = arguments.value("steps-format", "text");
  if (const auto markup = parse_name<Markup>(typed)) return *markup;
  refuse_value("steps-format", typed, offer(typed, all_names<Markup>()));
}

}  // namespace

bool wants_steps(const Arguments& arguments) {
  if (!arguments.has("steps")) return arguments.has("steps-format");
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
      steps_(state, kMostPrintedSteps),
      translations_(state, kMostPrintedSteps) {
  if (!shows_translation_ && state.frames() > StepRecorder::kMostFrames) {
    throw InputError(
        fmt::format("--steps has a column for each frame. Use at most {} --frames, or "
                    "--steps=translation, or --events FILE.",
                    StepRecorder::kMostFrames));
  }
}

Observer& StepsPrinter::observer() {
  if (shows_translation_) return translations_;
  return steps_;
}

std::string StepsPrinter::text() const {
  if (shows_translation_) return render(translations_.figures(), markup_);
  const std::size_t frames = frames_were_given_ ? steps_.state().frames() : steps_.frames_used();
  return render({steps_figure(steps_, frames)}, markup_) +
         (is_markup() ? "" : "--steps=translation shows the TLB and the walks.\n");
}

}  // namespace pagewave
