// The points of a sweep, and the traces that they share.
#pragma once

#include "tb/bench/simulation.h"

namespace pagewave {

struct Point {
  Settings settings;
  std::vector<TraceInput> inputs;
};

// Every combination of the lists in `settings`, for each group of inputs. Options vary in the
// order of `order`, the last fastest. Each point is checked before any runs.
std::vector<Point> plan_points(const Settings& settings, const std::vector<std::string>& order,
                               const std::vector<std::vector<TraceInput>>& groups);

// The run of opt that a point is measured against, unless timing decides its order of references.
std::optional<Point> opt_baseline(const Point& point);

// Parses each trace file once, for every point that reads it the same way.
class TraceLibrary {
 public:
  std::vector<Program> programs_for(const Point& point);

 private:
  std::shared_ptr<const StoredTrace> stored(const TraceInput& input, const TraceOptions& options);

  std::map<std::string, std::shared_ptr<const StoredTrace>> stored_;
};

}  // namespace pagewave
