#include "tb/bench/simulation.h"

#include <fmt/format.h>
#include <filesystem>

#include "hw/arch/errors.h"
#include "hw/memory/given_tables.h"
#include "tb/bench/fit_start.h"
#include "tb/trace/read_ahead.h"
#include "tb/trace/survey.h"
#include "tb/waves/wave_file.h"

namespace pagewave {
namespace {

void refuse_process_misfits(const RunConfig& config, std::size_t traces, const TraceNotes& notes) {
  if (traces > kMostProcesses) {
    throw InputError(fmt::format("--processes: that makes {}, and the limit is {}. Use fewer.",
                                 traces, kMostProcesses));
  }
  if (traces > 1 && config.needs().future) {
    throw InputError(
        "--policy opt needs the order of references beforehand, and with several traces timing "
        "decides it. Use another policy, or one trace with --third-field pid.");
  }
  if (notes.names_processes && traces > 1) {
    throw InputError(
        fmt::format("{}: it names its own processes and their order. Run it alone.", notes.name));
  }
  if (notes.names_processes && config.os.admission) {
    throw InputError(
        fmt::format("--admission would change the order that {} fixes. Drop it, or give each "
                    "process its own trace.",
                    notes.name));
  }
}

// A .pwt file is what storing would make, unless its processes have yet to be counted.
bool is_worth_storing(const TraceInput& input, const TraceNotes& notes) {
  if (input.kind != TraceInput::Kind::kFile) return notes.names_processes;
  std::error_code ignored;
  return notes.read_as != "pwt" || notes.names_processes || input.text == "-" ||
         !std::filesystem::is_regular_file(input.text, ignored);
}

// The pages that each process of the trace touches.
void append_sizes(Trace& trace, unsigned offset_bits, std::vector<std::uint64_t>& sizes) {
  std::vector<Survey> surveys(std::max<std::size_t>(1, trace.notes().pids.size()),
                              Survey(offset_bits));
  for (Batch batch; trace.read(batch);) {
    throw_if_interrupted();
    for (const Reference& reference : batch) surveys[raw(reference.process)].add(reference);
  }
  for (const Survey& survey : surveys) sizes.push_back(std::max<std::uint64_t>(1, survey.pages()));
}

}  // namespace

Simulation::Simulation(RunConfig config, const Settings& settings, std::vector<Program> programs,
                       const EngineMaker& make_engine)
    : config_(std::move(config)), programs_(std::move(programs)) {
  const std::size_t count = programs_.size() * config_.copies;
  for (std::size_t index = 0; index < count; ++index) {
    std::unique_ptr<Trace> trace = open(index);
    const TraceNotes notes = trace->notes();
    refuse_process_misfits(config_, count, notes);
    if (notes.has_hand_ticks && settings.count("tick") == 0) config_.tick = 0;

    Program& program = programs_[index % programs_.size()];
    const bool is_read_again = config_.needs().future || config_.os.shares.proportional ||
                               config_.copies > 1 || notes.names_processes ||
                               config_.sizes_memory_to_trace;
    if (is_read_again && !program.stored && is_worth_storing(program.input, notes)) {
      program.stored = std::make_shared<StoredTrace>(*trace);
      trace = open(index);
    }
    if (count == 1 && !program.stored)
      trace = read_ahead_if_file(std::move(trace), program.input.text);
    traces_.push_back(std::move(trace));
  }

  fit_exercise_to_traces();
  // A page says which frame is which.
  if (const auto waves = settings.find("waves"); waves != settings.end() &&
                                                 !is_web_page(waves->second) &&
                                                 !config_.os.start.scattered.empty()) {
    throw InputError(
        "--waves: the wires would count this start's scattered frames from 0. Number the frames "
        "from 0, give --frames, or write a .html page.");
  }
  if (make_engine) {
    rig_.emplace(make_engine(hardware_for(config_)));
  } else {
    rig_.emplace(config_, settings);
  }
  bench_.emplace(config_, rig_->engine(), rig_->status(), process_sizes());
  if (config_.needs().future) bench_->learn_future(*open(0));
}

void Simulation::fit_exercise_to_traces() {
  if (config_.given_memory && config_.given_memory->layout && !config_.has_given_tables) {
    throw InputError(
        "[start]: pte describes tables that lie in memory. Add root and memory, or drop pte; only "
        "'pagewave export --plain' makes tables in that layout.");
  }
  match_processes(config_, traces_.size(), traces_.front()->notes());
  if (!config_.sizes_memory_to_trace) return;
  std::size_t new_pages = 0;
  for (std::size_t index = 0; index < traces_.size(); ++index)
    new_pages +=
        count_new_pages(config_, *open(index), ProcessId{static_cast<std::uint16_t>(index)});
  make_room(config_, new_pages);
}

// Each process draws a workload from a seed of its own.
std::unique_ptr<Trace> Simulation::open(std::size_t index) const {
  const Program& program = programs_[index % programs_.size()];
  TraceOptions options = config_.trace;
  options.seed += index;
  return program.stored ? program.stored->open() : open_trace(program.input, options);
}

std::vector<std::uint64_t> Simulation::process_sizes() const {
  std::vector<std::uint64_t> sizes;
  if (config_.os.shares.proportional) {
    for (std::size_t index = 0; index < traces_.size(); ++index)
      append_sizes(*open(index), config_.trace.offset_bits, sizes);
  } else {
    sizes.resize(std::max(traces_.size(), traces_.front()->notes().pids.size()));
  }
  sizes.resize(std::max(sizes.size(), config_.os.start.pids.size()), 1);
  return sizes;
}

std::vector<TraceNotes> Simulation::trace_notes() const {
  std::vector<TraceNotes> notes;
  notes.reserve(traces_.size());
  for (const auto& trace : traces_) notes.push_back(trace->notes());
  return notes;
}

RunResult Simulation::run() {
  std::vector<Trace*> traces;
  traces.reserve(traces_.size());
  for (const auto& trace : traces_) traces.push_back(trace.get());
  RunResult result;
  waves_message_ = rig_->drive([&] { result = bench_->run(traces); });
  return result;
}

}  // namespace pagewave
