#include "tb/sweep/sweep.h"

#include <fmt/format.h>
#include <ctime>

#include <nlohmann/json.hpp>

#include "hw/arch/errors.h"
#include "tb/cost/energy.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"
#include "tb/io/host.h"
#include "tb/io/terminal.h"
#include "tb/io/worker_pool.h"
#include "tb/rtl/rtl_design.h"
#include "tb/sweep/trace_versions.h"
#include "tb/trace/lru_curve.h"

namespace pagewave {
namespace {

struct Job {
  const Point* point;
  std::vector<Program> programs;
  std::size_t number;  // of its point in the whole sweep
  std::string baseline_key;
};

// The program is an input too: students edit policies and build again.
const std::string& program_hash() {
  static const std::string hash = [] {
    const auto file = own_program();
    // If it cannot be found, no stored result is known to be this program's.
    const std::string bytes =
        file ? read_file("the program", *file, bit(32)) : std::to_string(std::time(nullptr));
    return Hash().add(bytes).hex();
  }();
  return hash;
}

std::string trace_hash(const Program& program) {
  return program.stored ? program.stored->hash() : Hash().add(program.input.text).hex();
}

std::string inputs_hash(const Job& job) {
  const RunConfig config = make_config(job.point->settings);
  Hash hash;
  hash.add(program_hash()).add(json_text(config_json(config)));
  hash.add(job.point->settings.count("tick") != 0 ? "tick given" : "");  // which matters with |
  if (config.runs_rtl() || config.uses_rtl_dir()) hash.add(RtlSources(config.rtl_dir).hash());
  for (const Program& program : job.programs) hash.add(program.input.text).add(trace_hash(program));
  return hash.hex();
}

std::string run_job(const Job& job) {
  RunConfig config = make_config(job.point->settings);
  if (kInBrowser && config.engine != EngineKind::kFast)
    throw InputError("a browser has no process to give each point. Add --engine fast.");
  Simulation simulation(std::move(config), job.point->settings, job.programs);
  const RunResult result = simulation.run();
  Json json = result_json(simulation.config(), result);
  for (std::size_t index = 0; index < json["traces"].size(); ++index) {
    json["traces"][index]["hash"] = trace_hash(job.programs[index % job.programs.size()]);
  }
  return json_text(json);
}

// Pairs of frames and faults, about a twentieth apart, which is enough to draw.
Json sampled_lru_curve(Trace& trace, const TraceOptions& options) {
  LruCurve curve(options.offset_bits, options.warm_up);
  for (Batch batch; trace.read(batch);) {
    throw_if_interrupted();
    for (const Reference& reference : batch) curve.add(reference);
  }
  if (!curve.is_exact())
    throw InputError("--lru-curve knows nothing of the memory that a STOP line frees. Drop it.");
  const std::vector<std::uint64_t> faults = curve.faults();
  const std::size_t pages = faults.size() - 1;
  Json points = Json::array();
  for (std::size_t frames = 1; frames < pages; frames += 1 + frames / 20)
    points.push_back({frames, faults[frames]});
  points.push_back({pages, faults.back()});
  return points;
}

class SweepRunner {
 public:
  SweepRunner(const std::vector<Point>& points, const SweepOptions& options)
      : options_(options), traces_(points) {}

  // Returns the key of the point's result. Points with the same inputs are run once.
  std::string add(std::string_view kind, const Point& point, std::size_t number,
                  std::string baseline_key) {
    Job job{&point, traces_.programs_for(point), number, std::move(baseline_key)};
    std::string key = fmt::format("{}-{}", kind, inputs_hash(job));
    if (results_.count(key) != 0) return key;
    if (options_.store) sources_[key] = traces_.source_of(point);
    const std::optional<Json> stored = options_.store ? options_.store->load(key) : std::nullopt;
    results_[key] = stored ? json_text(*stored) : "";
    if (!stored) waiting_.emplace_back(key, std::move(job));
    return key;
  }

  const Json& lru_curve(const Point& point) {
    const RunConfig config = make_config(point.settings);
    if (point.inputs.size() * config.copies > 1)
      throw InputError(
          "--lru-curve is of one trace, and this sweep runs several at a time. Drop it.");
    if (config.physical || config.may_refuse() || config.os.first_touch == FirstTouch::kPresent)
      throw InputError(
          "--lru-curve takes every new page for a fault, and this machine does not. Drop it.");
    const Program program = traces_.programs_for(point).front();
    Json& curve = curves_[fmt::format("{} {} {} {} {}", trace_hash(program),
                                      config.trace.offset_bits, config.trace.warm_up,
                                      config.trace.limit, program.stored ? 0 : config.trace.seed)];
    if (curve.is_null()) {
      const auto trace =
          program.stored ? program.stored->open() : open_trace(program.input, config.trace);
      curve = sampled_lru_curve(*trace, config.trace);
    }
    return curve;
  }

  std::size_t waiting() const { return waiting_.size(); }

  void run_waiting(std::string_view what) {
    ProgressLine progress;
    std::size_t finished = 0;
    const auto keep = [&](std::size_t index, const std::string& text) {
      const auto& [key, job] = waiting_[index];
      results_[key] = text;
      if (options_.store) store(key, result(key, job.number, job.baseline_key));
      progress.show(fmt::format("{}: {} of {}", what, ++finished, waiting_.size()));
    };
    run_in_workers(
        waiting_.size(), options_.jobs,
        [&](std::size_t index) { return run_job(waiting_[index].second); }, keep);
    waiting_.clear();
  }

  void store(const std::string& key, Json result) const {
    if (!options_.store) return;
    result["command"] = options_.command_line;
    result["source"] = sources_.at(key);
    result["build"] = program_hash();
    options_.store->save(key, result);
  }

  Json result(const std::string& key, std::size_t number, const std::string& baseline_key) const {
    Json json = Json::parse(results_.at(key));
    for (const char* added_here : {"command", "source", "build", "cost", "energy_uj", "lru_curve",
                                   "point", "opt_faults", "faults_over_opt"})
      json.erase(added_here);
    json["point"] = number;
    if (!baseline_key.empty() && has_opt_as_floor(json)) {
      const Json least = Json::parse(results_.at(baseline_key)).at("page_faults");
      json["opt_faults"] = least;
      json["faults_over_opt"] = json["page_faults"].get<std::int64_t>() - least.get<std::int64_t>();
    }
    return json;
  }

 private:
  const SweepOptions& options_;
  TraceLibrary traces_;
  // As text, because each worker is a fork, which takes longer the more memory there is.
  std::map<std::string, std::string> results_;
  std::map<std::string, std::string> sources_;
  std::map<std::string, Json> curves_;
  std::vector<std::pair<std::string, Job>> waiting_;
};

}  // namespace

std::vector<Json> run_sweep(const std::vector<Point>& points, const SweepOptions& options) {
  struct Entry {
    std::size_t number;
    std::optional<Point> baseline;
    std::string baseline_key = {};
    std::string key = {};
  };
  std::vector<Entry> entries;
  for (std::size_t number = options.shard; number < points.size(); number += options.shards) {
    entries.push_back({number, options.against_opt ? opt_baseline(points[number]) : std::nullopt});
  }

  // First, since it may refuse.
  std::vector<Json> costs;
  if (options.cost) {
    std::vector<RunConfig> configs;
    configs.reserve(entries.size());
    for (const Entry& entry : entries)
      configs.push_back(make_config(points[entry.number].settings));
    costs = measure_costs(configs, *options.cost);
  }

  SweepRunner runner(points, options);
  for (Entry& entry : entries) {
    if (options.lru_curve) runner.lru_curve(points[entry.number]);  // early, since it may refuse
    if (entry.baseline) entry.baseline_key = runner.add("opt", *entry.baseline, entry.number, "");
  }
  runner.run_waiting("opt, to measure against");
  for (Entry& entry : entries) {
    entry.key = runner.add("point", points[entry.number], entry.number, entry.baseline_key);
  }
  if (options.store && runner.waiting() < entries.size()) {
    fmt::print(stderr, "{} of {} points are stored already.\n", entries.size() - runner.waiting(),
               entries.size());
  }
  runner.run_waiting("points");

  std::vector<Json> results;
  results.reserve(entries.size());
  for (const Entry& entry : entries) {
    Json& result = results.emplace_back(runner.result(entry.key, entry.number, entry.baseline_key));
    if (options.cost) {
      result["cost"] = costs[results.size() - 1];
      result["energy_uj"] =
          energy_of_run(make_config(points[entry.number].settings), result, options.cost->node);
    }
    if (options.lru_curve) result["lru_curve"] = runner.lru_curve(points[entry.number]);
    if (options.cost || options.lru_curve) runner.store(entry.key, result);
  }
  flag_anomalies(results);  // so a shard finds them only among its own points
  return results;
}

void flag_anomalies(std::vector<Json>& results) {
  std::map<std::string, std::multimap<std::uint64_t, Json*>> series;
  for (Json& result : results) {
    Json rest = result["config"];
    rest.erase("frames");
    const std::string inputs =
        trace_names(result) + references_key(result) + result.value("build", "");
    series[inputs + json_text(rest)].emplace(result["config"]["frames"], &result);
  }
  for (const auto& [name, by_frames] : series) {
    std::uint64_t fewest = ~std::uint64_t{0};
    for (const auto& [frames, result] : by_frames) {
      const std::uint64_t faults = result->at("page_faults");
      (*result)["belady_anomaly"] = faults > fewest;
      if (result->value("killed_processes", 0) == 0) fewest = std::min(fewest, faults);
    }
  }
}

}  // namespace pagewave
