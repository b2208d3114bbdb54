// One design on trial: its pins, its last cycles, and the verdicts so far.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "hw/arch/errors.h"
#include "tb/io/terminal.h"
#include "tb/rtl/rtl_tracer.h"
#include "tb/verify/behaviour/behaviour.h"
#include "tb/waves/signals.h"

namespace pagewave {

// A design that keeps the bench waiting for this long has hung.
inline constexpr Cycles kPatience = 100'000;

// Every design must answer each request once, and must not hang or stop itself.
inline constexpr std::string_view kHandshakes = "handshakes";

// A slow design is given as many as a quick one, however long it takes over them.
inline std::uint64_t transactions_for(const VerifyOptions& options) {
  return (options.cycles + 1) / 2;
}

struct Mean {
  std::uint64_t total = 0;
  std::uint64_t count = 0;

  void add(std::uint64_t value) {
    total += value;
    ++count;
  }
};

class Trial {
 public:
  virtual ~Trial() = default;

  // Counts one test of a property.
  void tried(std::string_view property) { ++verdict_on(property).checked; }
  // Only a property's first failure is kept. The trial goes on, so that the others get a verdict.
  void fail(std::string_view property, std::string_view why);
  // Fails the handshakes and ends the trial: nothing that the design does next can be judged.
  [[noreturn]] static void give_up(const std::string& why) { throw CheckFailure(why); }
  // A mean of nothing is left out.
  void measure(std::string name, const Mean& mean, std::string unit);

  Findings run(const std::function<void()>& tests);
  Cycles now() const { return now_; }

 protected:
  static constexpr Cycles kCyclesDrawn = 256;

  explicit Trial(const MmuConfig& config, bool draws = true) : config_(config), may_draw_(draws) {}
  virtual void list_pins(Cycles cycle, SignalList& list) const = 0;
  void count_cycle() { ++now_; }

 private:
  Verdict& verdict_on(std::string_view property);
  std::string draw(std::string_view caption) const;

  MmuConfig config_;
  Findings findings_;
  Cycles now_ = 0;
  bool may_draw_;  // only the first failure is drawn
};

// Follows a design on trial, and must answer as it does.
template <class Inputs, class Outputs>
class NetlistShadow {
 public:
  NetlistShadow(const RtlSources& netlist, const std::string& top)
      : rtl_(netlist, {top, {}}), inputs_(rtl_, "", top, "_i"), outputs_(rtl_, "", top, "_o") {}

  void step(Cycles cycle, const Inputs& in, bool in_reset, const Outputs& of_source) {
    inputs_.write(in);
    rtl_.edge(in_reset);
    const Outputs found = outputs_.read();
    if (in_reset || found == of_source) return;
    const auto [own, other] = std::pair(pins_of(found), pins_of(of_source));
    const auto [pin, expected] = std::mismatch(own.begin(), own.end(), other.begin());
    if (pin == own.end()) return;
    throw NetlistDiffers("in cycle " + std::to_string(cycle) + ", " + pin->first + " is " +
                         std::to_string(pin->second) + " in the netlist and " +
                         std::to_string(expected->second) + " in the source");
  }

 private:
  static auto pins_of(const Outputs& outputs) {
    std::vector<std::pair<std::string, std::uint64_t>> pins;
    for_each_pin(outputs, [&](auto channel, auto field, auto value, bool /*carried*/) {
      pins.emplace_back(pin_name(channel, field, "_o"), static_cast<std::uint64_t>(value));
    });
    return pins;
  }

  RtlInstance rtl_;
  RtlPorts<Inputs> inputs_;
  RtlPorts<Outputs> outputs_;
};

template <class Inputs, class Outputs>
class DesignTrial final : public Trial {
 public:
  DesignTrial(const RtlDesign& design, const MmuConfig& config, const RtlSources& sources,
              const VerifyOptions& options)
      : Trial(config, /*draws=*/options.netlist == nullptr),
        top_(design.top),
        rtl_(sources, design, options.coverage_file),
        inputs_(rtl_, "", top_, "_i"),
        outputs_(rtl_, "", top_, "_o") {
    if (options.netlist != nullptr) netlist_.emplace(*options.netlist, top_);
  }

  // A failure is then drawn with the signals of the user's modules, and not with the top's pins.
  void draw_insides() { tracer_.emplace(rtl_); }

  const RtlInstance& rtl() const { return rtl_; }
  const Outputs& out() const { return kept_[now() % kCyclesDrawn].out; }

  // Ends this cycle, with `in` on the pins.
  void step(const Inputs& in, bool in_reset = false) {
    throw_if_interrupted();
    kept_[now() % kCyclesDrawn].in = in;
    kept_[now() % kCyclesDrawn].in_reset = in_reset;
    inputs_.write(in);
    if (tracer_) insides_[now() % kCyclesDrawn] = tracer_->read(in_reset);
    rtl_.edge(in_reset);
    count_cycle();
    kept_[now() % kCyclesDrawn] = {in, outputs_.read(), in_reset};
    if (netlist_) netlist_->step(now(), in, in_reset, out());
  }

  void reset(const Inputs& idle) {
    step(idle, true);
    step(idle, true);
  }

 private:
  struct Kept {
    Inputs in;
    Outputs out;
    bool in_reset = false;
  };

  void list_pins(Cycles cycle, SignalList& list) const override {
    // The present cycle has had no inputs yet.
    if (tracer_) return list.add_traced(insides_[std::min(cycle, now() - 1) % kCyclesDrawn]);
    const Kept& kept = kept_[cycle % kCyclesDrawn];
    list.enter(top_);
    list.add("rst_ni", !kept.in_reset);
    list.add_ports(kept.in, "_i");
    list.add_ports(kept.out, "_o");
  }

  std::string top_;
  RtlInstance rtl_;
  RtlPorts<Inputs> inputs_;
  RtlPorts<Outputs> outputs_;
  std::optional<NetlistShadow<Inputs, Outputs>> netlist_;
  std::vector<Kept> kept_{kCyclesDrawn};
  std::optional<RtlTracer> tracer_;
  std::vector<TracedValues> insides_{kCyclesDrawn};
};

using MmuTrial = DesignTrial<MmuInputs, MmuOutputs>;

}  // namespace pagewave
