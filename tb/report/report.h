// The HTML report: one file, with its data, style and scripts inside. tb/page draws it.
#pragma once

#include <string>
#include <vector>

#include "tb/output/result_json.h"
#include "tb/output/steps.h"
#include "tb/output/sweep_table.h"

namespace pagewave {

inline constexpr std::size_t kMostReportedSteps = 300;

// Throws an InputError if so many points would make the page too large.
void require_reportable(std::size_t points);

// `commands` reproduce the page.
std::string sweep_page(const std::vector<Json>& results, const std::vector<std::string>& commands,
                       const std::string& notice, const SweepColumns& whole = {});

struct RunReport {
  const Json& result;
  std::string summary;
  const Json& timeline;       // if it is null, the page has only the stepper and the waveform
  const StepRecorder* steps;  // null if there are too many frames to show
  std::string command;
  std::vector<Figure> translation = {};   // the references, and then the state at the end
  const Json* stages = nullptr;           // for the stepper
  std::string waves = {};                 // WaveFile::page_data()
  std::vector<std::string> notices = {};  // about those two
  bool has_paging = true;
  bool is_about_translation = false;  // more than about the frames
};
std::string run_page(const RunReport& report);

}  // namespace pagewave
