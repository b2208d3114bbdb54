// --steps and its kin: which view of a run is printed, and how.
#pragma once

#include "tb/bench/run_result.h"
#include "tb/cli/command.h"
#include "tb/output/steps.h"
#include "tb/output/translation.h"

namespace pagewave {

class AccessTimes;

bool wants_steps(const Arguments& arguments);
// Whether the exercise is likely to ask about addresses, more than about the frames.
bool is_about_translation(const RunConfig& config);

class StepsPrinter {
 public:
  StepsPrinter(const Arguments& arguments, const MachineState& state);
  ~StepsPrinter();
  StepsPrinter(const StepsPrinter&) = delete;
  StepsPrinter& operator=(const StepsPrinter&) = delete;

  Observer& observer();
  // Null unless the cycles are wanted.
  Observer* timer();
  bool is_markup() const { return markup_ != Markup::kText; }
  std::string text() const;
  // What goes before and after that text.
  std::string answer(const RunResult& result) const;
  std::string afterword(const RunResult& result) const;

 private:
  Markup markup_;
  bool frames_were_given_;
  bool shows_translation_;
  bool shows_binary_;
  StepRecorder steps_;
  TranslationRecorder translations_;
  std::unique_ptr<AccessTimes> times_;
};

}  // namespace pagewave
