#include "tb/bench/simulation.h"

#include <filesystem>

#include "hw/arch/errors.h"
#include "tb/trace/read_ahead.h"

namespace pagewave {

Simulation::Simulation(RunConfig config, const Settings& settings, std::vector<Program> programs)
    : config_(std::move(config)), programs_(std::move(programs)) {
  if (programs_.size() > 1) throw InputError("name one trace.");
  Program& program = programs_.front();
  auto trace = program.stored ? program.stored->open() : open_trace(program.input, config_.trace);
  if (trace->notes().has_hand_ticks && settings.count("tick") == 0) config_.tick = 0;
  if (config_.needs().future && !program.stored) {
    program.stored = std::make_shared<StoredTrace>(*trace);
    trace = program.stored->open();
  }
  rig_.emplace(config_, settings);
  bench_.emplace(config_, rig_->engine(), rig_->status());
  if (config_.needs().future) bench_->learn_future(*program.stored->open());
  // Not from a pipe, where the second thread could wait for ever after an error.
  std::error_code ignored;
  if (!program.stored && std::filesystem::is_regular_file(program.input.text, ignored)) {
    trace = read_ahead(std::move(trace));
  }
  traces_.push_back(std::move(trace));
}

std::vector<TraceNotes> Simulation::trace_notes() const {
  std::vector<TraceNotes> notes;
  notes.reserve(traces_.size());
  for (const auto& trace : traces_) notes.push_back(trace->notes());
  return notes;
}

RunResult Simulation::run() {
  RunResult result;
  waves_message_ = rig_->drive([&] { result = bench_->run(*traces_.front()); });
  return result;
}

}  // namespace pagewave
