// The points of a sweep, and the traces that they share.
#pragma once

#include "tb/bench/simulation.h"
#include "tb/sweep/pipe_copy.h"

namespace pagewave {

struct Point {
  Settings settings;
  std::vector<TraceInput> inputs;
};

// Every combination of the lists in `settings`, for each group of inputs. Options vary in the
// order of `order`, the last fastest. Each point is checked before any runs.
std::vector<Point> plan_points(const Settings& settings, const std::vector<std::string>& order,
                               const std::vector<std::vector<TraceInput>>& groups);

// Whether the option can turn one trace into different references.
bool decides_references(const Option& option);

// The run of opt that is a floor for a point's faults. There is none if timing decides the order
// of references, or if pages are read before they fault.
std::optional<Point> opt_baseline(const Point& point);

// Parses each trace file once, for every point that reads it the same way. The points decode a
// temporary .pwt: references held in memory would be quicker, but take 16 bytes each.
class TraceLibrary {
 public:
  TraceLibrary() = default;
  // Keeps a copy of any pipe, if these points may read it in more than one way.
  explicit TraceLibrary(const std::vector<Point>& points);

  std::vector<Program> programs_for(const Point& point);
  // A hash of the inputs before any option has read them, or empty if a pipe has kept no copy.
  // Call programs_for first.
  std::string source_of(const Point& point);

 private:
  std::shared_ptr<const StoredTrace> parse(const TraceInput& input, const TraceOptions& options);
  std::shared_ptr<const StoredTrace> stored(const TraceInput& input, const TraceOptions& options);

  std::map<std::string, std::shared_ptr<const StoredTrace>> stored_;
  bool copies_pipes_ = false;
  std::map<std::string, PipeCopy> pipes_;
  std::map<std::string, std::string> file_hashes_;
};

}  // namespace pagewave
