// aging:hw=registers. Each frame has a flip-flop that a reference sets, and a register into which
// each tick shifts that flip-flop.
//
// A frame's value holds the flip-flop just above the register, so one shift to the right both
// moves it in and clears it.
#pragma once

#include <bitset>

#include "hw/tracker/ranked_tracker.h"

namespace pagewave {

class AgingRegisters : public ShiftRegisters {
 public:
  explicit AgingRegisters(const TrackerConfig& config)
      : ShiftRegisters(config), referenced_(bit(config.spec.bits)) {}

  void touch(Frame frame, TlbSlot /*slot*/) override { set(frame, value(frame) | referenced_); }
  void tick() override { shift_all_right(); }

  std::uint64_t score(Frame frame) const override {
    return spec().use_r ? value(frame) : value(frame) & ~referenced_;
  }

  std::uint64_t state_bits() const override {
    return std::uint64_t{config().frames} * (spec().bits + 1);
  }

  std::string describe(Frame frame, std::uint64_t /*in_memory*/) const override {
    return std::bitset<64>(value(frame)).to_string().substr(64 - spec().bits);
  }

 private:
  void load(Frame frame) override { set(frame, spec().load); }
  void clear_referenced(Frame frame) override { set(frame, value(frame) & ~referenced_); }

  std::uint64_t referenced_;
};

inline TrackerInfo aging_tracker() {
  TrackerInfo info = declare_tracker<AgingRegisters>("aging", "a shift register for each frame");
  info.policy = "aging";
  info.keeps = Keeps::kShiftedR;
  info.hw = "registers";
  info.keys = {number_key("bits", "8", 1, 63, "the width of a register"),
               number_key("load", "0", 0, low_bits(63), "a new page's register"),
               number_key("use-r", "1", 0, 1, "0 compares the registers alone"), search_key()};
  info.complete = [](TrackerSpec& spec, std::size_t) -> std::string {
    if (spec.load <= low_bits(spec.bits)) return {};
    return "load does not fit in " + std::to_string(spec.bits) + " bits; at most " +
           std::to_string(low_bits(spec.bits)) + ".";
  };
  info.history = History::kScores;
  info.takes_ticks = true;
  info.has_reference_flop = true;
  info.ticks_to_settle = [](const TrackerSpec& spec) { return std::uint64_t{spec.bits} + 1; };
  info.storage = [](const TrackerSpec&) -> std::string_view {
    return "flip-flops: a tick shifts all at once";
  };
  info.signals = [](const TrackerSpec& spec) {
    return std::vector<ValueField>{{"r", 1, spec.bits, true}, {"aging", spec.bits, 0, true}};
  };
  info.rtl_modules = {"aging_registers", "scored_tracker", "search_serial", "search_tree"};
  info.rtl_parameters = {"Frames", "Greatest", "Bits", "Load", "UseR", "Search"};
  info.verify_cases = {"--policy aging --frames 6", "--policy aging --frames 64",
                       "--policy aging:bits=3:load=4:use-r=0:search=tree --frames 20"};
  return info;
}

}  // namespace pagewave
