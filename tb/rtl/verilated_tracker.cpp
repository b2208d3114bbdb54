#include "tb/rtl/verilated_tracker.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

constexpr Cycles kLongestSearch = bit(20);

RtlDesign design_of(const TrackerConfig& config) {
  return tracker_design({Geometry(), {}, config.spec, config.frames});
}

}  // namespace

VerilatedTracker::VerilatedTracker(const TrackerConfig& config)
    : Tracker(config),
      rtl_(RtlSources(tracker_info(config.spec.kind).rtl_dir), design_of(config)),
      inputs_(rtl_, "", "tracker", "_i"),
      outputs_(rtl_, "", "tracker", "_o") {
  rtl_.edge(true);
}

void VerilatedTracker::touch(Frame frame, TlbSlot slot) {
  TrackerUnit::Inputs in;
  in.touch = {true, frame, slot, is_store()};
  edge(in);
}

void VerilatedTracker::tick() {
  TrackerUnit::Inputs in;
  in.tick_take = true;
  edge(in);
}

Tracker::Outcome VerilatedTracker::execute(const TrackerCommand& command) {
  TrackerUnit::Inputs in;
  in.cmd = {command, true};
  for (Cycles latency = 1; latency <= kLongestSearch; ++latency) {
    edge(std::exchange(in, {}));
    if (const CommandResponse reply = outputs_.read().reply; reply.valid)
      return {{reply.data, reply.tie}, latency};
  }
  throw CheckFailure(fmt::format("time-out: {} has not raised done_o in {} cycles of search_i",
                                 tracker_info(spec().kind).rtl_modules.front(), kLongestSearch));
}

void VerilatedTracker::edge(const TrackerUnit::Inputs& in) {
  inputs_.write(in);
  rtl_.edge();
}

}  // namespace pagewave
