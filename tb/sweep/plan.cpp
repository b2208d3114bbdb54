#include "tb/sweep/plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "tb/sweep/lists.h"

namespace pagewave {
namespace {

std::vector<std::string> values_of_option(const std::string& option, const std::string& text) {
  for (const Option& known : run_options()) {
    if (known.text.name == option && !known.can_be_swept) return {text};
  }
  if (option != "policy") return expand_list(option, text);
  std::vector<std::string_view> names;
  for (const PolicyInfo& info : all_policies()) names.push_back(info.name);
  return expand_keyed_list(option, text, names);
}

}  // namespace

std::vector<Point> plan_points(const Settings& settings, const std::vector<std::string>& order,
                               const std::vector<std::vector<TraceInput>>& groups) {
  std::vector<std::string> axes;
  for (const Option& option : run_options()) {
    if (settings.count(option.text.name) != 0) axes.emplace_back(option.text.name);
  }
  const auto place = [&](const std::string& name) {
    return std::find(order.begin(), order.end(), name);
  };
  std::stable_sort(axes.begin(), axes.end(),
                   [&](const auto& left, const auto& right) { return place(left) < place(right); });

  std::vector<std::vector<std::string>> values;
  std::uint64_t per_group = 1;
  for (const std::string& axis : axes) {
    values.push_back(values_of_option(axis, settings.at(axis)));
    per_group *= values.back().size();
    require_few_points(per_group * groups.size());
  }

  std::vector<Point> points;
  for (std::uint64_t index = 0; index < per_group * groups.size(); ++index) {
    Point point{{}, groups[index / per_group]};
    for (std::size_t axis = axes.size(), rest = index; axis-- > 0; rest /= values[axis].size()) {
      point.settings[axes[axis]] = values[axis][rest % values[axis].size()];
    }
    if (!make_config(point.settings).runs_rtl()) point.settings.emplace("engine", "fast");
    points.push_back(std::move(point));
  }
  return points;
}

std::optional<Point> opt_baseline(const Point& point) {
  const RunConfig config = make_config(point.settings);
  if (point.inputs.size() * config.copies > 1) return std::nullopt;
  Point baseline{{{"policy", "opt"}, {"engine", "fast"}}, point.inputs};
  const bool keeps_shares = config.os.allocation == Allocation::kFixed;
  const bool is_generated = point.inputs.front().kind == TraceInput::Kind::kWorkload;
  for (const Option& option : run_options()) {
    const std::string_view name = option.text.name;
    const bool matters = option.text.group == kTraceGroup || name == "frames" || name == "mode" ||
                         name == "page-size" || name == "read-only" || name == "no-execute" ||
                         (keeps_shares && (name == "scope" || name == "shares")) ||
                         (name == "seed" && is_generated);
    const auto given = point.settings.find(name);
    if (matters && given != point.settings.end()) baseline.settings.insert(*given);
  }
  return baseline;
}

std::vector<Program> TraceLibrary::programs_for(const Point& point) {
  const TraceOptions options = make_config(point.settings).trace;
  std::vector<Program> programs;
  for (const TraceInput& input : point.inputs) {
    // A workload is quicker to generate again than to read back.
    const bool is_generated = input.kind == TraceInput::Kind::kWorkload;
    programs.push_back({input, is_generated ? nullptr : stored(input, options)});
  }
  return programs;
}

std::shared_ptr<const StoredTrace> TraceLibrary::stored(const TraceInput& input,
                                                        const TraceOptions& options) {
  const std::string key =
      fmt::format("{} {} {} {} {} {} {} {}", raw(input.kind), raw(options.format),
                  raw(options.radix), raw(options.third_field), options.no_fetch, options.split,
                  options.skip_bad_lines, input.text);
  const std::string key_with_page_size = fmt::format("{}:{}", options.offset_bits, key);
  for (const std::string& known : {key, key_with_page_size}) {
    if (const auto found = stored_.find(known); found != stored_.end()) return found->second;
  }
  const auto trace = std::make_shared<const StoredTrace>(*open_trace(input, options));
  const bool depends_on_page_size = options.split || trace->notes().pages_are_decimal;
  return stored_[depends_on_page_size ? key_with_page_size : key] = trace;
}

}  // namespace pagewave
