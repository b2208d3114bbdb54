#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "tb/cli/command.h"
#include "tb/config/quantities.h"
#include "tb/io/terminal.h"
#include "tb/output/result_json.h"
#include "tb/output/summary.h"
#include "tb/output/table.h"
#include "tb/trace/limited_trace.h"
#include "tb/trace/lru_curve.h"
#include "tb/trace/read_ahead.h"
#include "tb/trace/survey.h"

namespace pagewave {
namespace {

std::string_view mode_that_fits(const Survey& survey) {
  const std::optional<Mode> mode = survey.narrowest_mode();
  return mode ? name_of(*mode) : "none";
}

Json survey_json(const TraceNotes& notes, const Survey& survey, std::uint64_t page_bytes) {
  Json json = {{"format_version", kFormatVersion},
               {"name", notes.name},
               {"read_as", notes.read_as},
               {"remarks", notes.remarks},
               {"references", survey.references()},
               {"reads", survey.count_of(Access::kLoad)},
               {"writes", survey.count_of(Access::kStore)},
               {"fetches", survey.count_of(Access::kFetch)},
               {"page_size", page_bytes},
               {"pages", survey.pages()},
               {"pages_written", survey.pages_written()},
               {"pids", notes.pids},
               {"narrowest_mode", mode_that_fits(survey)}};
  for (const double size : survey.working_set_sizes()) {
    const std::uint64_t window = bit(json["working_set"].size());
    json["working_set"].push_back({{"k", window}, {"pages", size}});
  }
  return json;
}

std::string survey_text(const TraceNotes& notes, const Survey& survey, std::uint64_t page_bytes) {
  const auto share = [&](Access access) {
    return 100 * ratio(survey.count_of(access), survey.references());
  };
  std::string text = describe_trace(notes);
  text += fmt::format("length   {} references: {:.1f}% reads, {:.1f}% writes, {:.1f}% fetches\n",
                      with_commas(survey.references()), share(Access::kLoad), share(Access::kStore),
                      share(Access::kFetch));
  text += fmt::format("pages    {} of {} touched, {} written; narrowest mode {}\n",
                      with_commas(survey.pages()), as_bytes(page_bytes),
                      with_commas(survey.pages_written()), mode_that_fits(survey));
  if (!notes.pids.empty()) text += fmt::format("         {} processes\n", notes.pids.size());
  Table table{{"k", "w(k)"}, {}};
  for (const double size : survey.working_set_sizes()) {
    table.rows.push_back({with_commas(bit(table.rows.size())), fmt::format("{:.1f}", size)});
  }
  return text + "\nThe mean number of distinct pages among the last k references:\n" +
         table.as_text();
}

// Only the sizes at which the faults change.
Json curve_json(const std::vector<std::uint64_t>& faults) {
  Json steps = Json::array();
  for (std::size_t frames = 1; frames < faults.size(); ++frames) {
    if (frames == 1 || faults[frames] != faults[frames - 1])
      steps.push_back({{"frames", frames}, {"faults", faults[frames]}});
  }
  return steps;
}

// The powers of two, and each tenth of the pages.
std::string curve_text(const std::vector<std::uint64_t>& faults, std::uint64_t page_bytes) {
  const std::uint64_t pages = faults.size() - 1;
  std::set<std::uint64_t> sizes;
  for (std::uint64_t frames = 1; frames < pages; frames *= 2) sizes.insert(frames);
  for (std::uint64_t tenths = 1; tenths <= 10; ++tenths) sizes.insert((pages * tenths + 9) / 10);
  Table table{{"frames", "memory", "of the pages", "faults", "miss ratio"}, {}};
  for (const std::uint64_t frames : sizes) {
    table.rows.push_back({with_commas(frames), as_bytes(frames * page_bytes),
                          fmt::format("{:.1f}%", 100 * ratio(frames, pages)),
                          with_commas(faults[frames]),
                          fmt::format("{:.5f}%", 100 * ratio(faults[frames], faults.front()))});
  }
  return "\nLRU's faults in each size of memory; --json has every size:\n" + table.as_text();
}

void inspect(const Arguments& arguments) {
  const RunConfig config = make_config(arguments.settings);
  for (const TraceInput& input : trace_inputs(arguments)) {
    const std::unique_ptr<Trace> trace =
        read_ahead_if_file(open_trace(input, config.trace), input.text);
    const std::uint64_t warm_up = config.trace.warm_up;
    LruCurve curve(config.trace.offset_bits, warm_up);
    Survey survey(config.trace.offset_bits);
    std::uint64_t references = 0;
    for (Batch batch; trace->read(batch);) {
      throw_if_interrupted();
      for (const Reference& reference : batch) {
        if (!reference.is_tick && ++references > warm_up) survey.add(reference);
        curve.add(reference);
      }
    }
    require_more_than_warm_up(warm_up, references);
    TraceNotes notes = trace->notes();
    if (warm_up > 0)
      notes.remarks.push_back(fmt::format("references of warm-up left out: {}", warm_up));
    if (!curve.is_exact())
      notes.remarks.emplace_back(
          "LRU's faults here are as if STOP freed no memory, so a run may have fewer");
    const std::uint64_t page_bytes = config.os.geometry.page_bytes();
    if (arguments.flag("json")) {
      Json json = survey_json(notes, survey, page_bytes);
      json["lru_curve"] = curve_json(curve.faults());
      fmt::print("{}\n", json_text(json));
    } else {
      fmt::print("{}{}", survey_text(notes, survey, page_bytes),
                 curve_text(curve.faults(), page_bytes));
    }
  }
}

}  // namespace

Command inspect_command() {
  return {"inspect",
          "Describe a trace: its format, mix, pages, working set and miss-ratio curve",
          "TRACE",
          input_options() + table_options({kTraceGroup, "page-size", "seed"}) +
              std::vector<OptionText>{{"json", "", "", "print one JSON object for each trace"}},
          "  pagewave inspect gcc.trace.gz\n",
          inspect};
}

}  // namespace pagewave
