// A block's model and its RTL side by side: the same inputs, and outputs compared in every cycle.
#pragma once

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/io/terminal.h"
#include "tb/rtl/comparison.h"
#include "tb/rtl/rtl_tracer.h"
#include "tb/verify/verify.h"

namespace pagewave {

struct CloneCheck {
  MmuConfig config;
  const RtlSources& sources;
  const VerifyOptions& options;
  Coverage& coverage;
  bool draws;  // the first difference is drawn and thrown, and does not become a verdict
};

template <class Block, class Stimulus>
class Twins {
 public:
  using Place = typename Block::Outputs BlockOutputs::*;

  Twins(Block model, Place place, const RtlDesign& design, const CloneCheck& check)
      : check_(check),
        model_(std::move(model)),
        place_(place),
        rtl_(check.sources, design, check.options.coverage_file),
        inputs_(rtl_, "", design.top, "_i"),
        outputs_(rtl_, "", design.top, "_o"),
        values_(rtl_, design.top, check.config),
        comparison_(check.config, name_of_place(design.top)),
        random_(check.options.seed) {}

  // The long run ends with a burst of at least half of `longest_burst` cycles.
  Findings run(Cycles longest_burst) {
    return {{judge("matches the model between resets", [&] { run_with_resets(); }),
             judge("matches the model in a long run", [&] { run_long(longest_burst); })},
            {}};
  }

 private:
  static constexpr Cycles kMeanCyclesBetweenResets = 1500;
  static constexpr Cycles kCyclesAfterBurst = 1000;

  // A block that stands in for another has that one's outputs.
  static std::string name_of_place(const std::string& top) {
    if (top == "pagewave_refill") return "walker";
    return top == "split_tlb" ? "tlb" : top;
  }

  template <class Run>
  Verdict judge(std::string property, const Run& run) {
    const Cycles start = cycle_;
    try {
      rtl_.edge(true);
      restart();
      run();
    } catch (const CheckFailure& failure) {
      if (check_.draws) throw;
      return {std::move(property), cycle_ - start, failure.what()};
    }
    return {std::move(property), cycle_ - start, ""};
  }

  void run_with_resets() {
    for (Cycles left = check_.options.cycles; left > 0; --left) {
      const bool resets = random_.below(kMeanCyclesBetweenResets) == 0;
      check_.coverage.note("reset", resets);
      step(resets);
    }
  }

  // Each burst is about twice the last, so whatever counts in the block carries into bit after
  // bit. The random cycles that follow a burst bring a lost carry to the outputs.
  void run_long(Cycles longest_burst) {
    steps(check_.options.cycles / 2);
    for (Cycles least = 1; least <= longest_burst; least *= 2) {
      const Cycles length = least + random_.below(least / 4 + 1);
      stimulus_->start_burst(length);
      steps(length + kCyclesAfterBurst);
    }
  }

  void steps(Cycles count) {
    for (; count > 0; --count) step(false);
  }

  void restart() {
    model_.reset();
    stimulus_ = std::make_unique<Stimulus>(check_.config, random_, check_.coverage);
  }

  void step(bool resets) {
    throw_if_interrupted();
    observe();
    typename Block::Inputs in = stimulus_->next(model_);
    if constexpr (std::is_same_v<Block, Walker>) in.fence_valid &= sees_fences_;
    inputs_.write(in);
    rtl_.set_cycle(cycle_);
    compare(resets, in);
    rtl_.edge(resets);
    if (resets) return restart();
    model_.clock(in);
  }

  void observe() {
    expected_.outputs.*place_ = model_.outputs();
    found_.outputs.*place_ = outputs_.read(model_.outputs());
    if constexpr (std::is_same_v<Block, TrackerUnit>) {
      if (!values_.exist()) return;
      expected_.values = values_of(model_.tracker());
      found_.values = stimulus_->all_loaded() ? values_.read() : expected_.values;
    }
  }

  Insides look_inside(bool resets) {
    Insides insides{{}, BlockOutputs{}, {}};
    if constexpr (std::is_same_v<Block, Tlb>) insides.tlb_entries = shown_entries(model_.array());
    *insides.rtl_driven.*place_ = outputs_.read_driven();
    insides.traced = tracer_.read(resets);
    return insides;
  }

  // A run ends at a difference: the stimulus follows the model, and could now break the RTL's
  // assertions.
  void compare(bool resets, const typename Block::Inputs& in) {
    const Cycles cycle = cycle_++;
    if (check_.draws) comparison_.add(cycle, resets, in, expected_, found_, look_inside(resets));
    if (expected_.outputs.*place_ == found_.outputs.*place_ && expected_.values == found_.values)
      return;
    const std::string difference = first_difference(expected_, found_, check_.config);
    if (difference.empty()) return;
    const std::string where = fmt::format("first difference in cycle {}", cycle);
    if (check_.draws) comparison_.report(where);
    throw CheckFailure(fmt::format("{}: {}.", where, difference));
  }

  const CloneCheck& check_;
  Block model_;
  Place place_;
  RtlInstance rtl_;
  RtlTracer tracer_{rtl_};
  RtlPorts<typename Block::Inputs> inputs_;
  RtlPorts<typename Block::Outputs> outputs_;
  RtlTrackerValues values_;
  Comparison<typename Block::Inputs> comparison_;
  Random random_;
  std::unique_ptr<Stimulus> stimulus_;
  Observed expected_;
  Observed found_;
  Cycles cycle_ = 0;
  bool sees_fences_ = rtl_.find("", "fence_valid_i").exists();  // an older walker does not
};

}  // namespace pagewave
