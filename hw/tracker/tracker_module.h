#pragma once

#include "hw/signals/clocked_module.h"
#include "hw/tracker/tracker_unit.h"

namespace pagewave {

class TrackerModule final : public ClockedModule {
 public:
  Input<Touch> touch_i{"touch_i"};
  Input<bool> tick_take_i{"tick_take_i"};
  Input<CommandRequest> cmd_i{"cmd_i"};
  Output<bool> cmd_ready_o{"cmd_ready_o"};
  Output<CommandResponse> reply_o{"reply_o"};
  Input<std::uint64_t> stamp_base_i{"stamp_base_i"};
  Output<MemoryRequest> stamp_req_o{"stamp_req_o"};
  Input<bool> stamp_req_ready_i{"stamp_req_ready_i"};
  Input<MemoryResponse> stamp_rsp_i{"stamp_rsp_i"};

  TrackerModule(const sc_core::sc_module_name& name, const TrackerConfig& config)
      : ClockedModule(name), unit_(config) {}

  const TrackerUnit& block() const { return unit_; }

  // Asks for every edge of a search, so that a waveform shows it frame by frame.
  void show_searches(bool show) { show_searches_ = show; }

 private:
  Cycles on_edge() override {
    unit_.clock({touch_i.read(), tick_take_i.read(), cmd_i.read(), stamp_base_i.read(),
                 stamp_req_ready_i.read(), stamp_rsp_i.read()});
    drive();
    return show_searches_ && unit_.state() == TrackerState::kSearch ? 0 : unit_.quiet_edges();
  }

  void on_skipped(Cycles edges) override { unit_.skip(edges); }

  void on_reset() override {
    unit_.reset();
    drive();
  }

  void drive() {
    cmd_ready_o.write(unit_.outputs().cmd_ready);
    reply_o.write(unit_.outputs().reply);
    stamp_req_o.write(unit_.outputs().stamp_req);
  }

  void list_wake_inputs() override {
    if (unit_.tracker().config().spec.kind != TrackerKind::kNone) wake_on(touch_i);
    wake_on(tick_take_i);
    wake_on(cmd_i);
    wake_on(stamp_rsp_i);
  }

  TrackerUnit unit_;
  bool show_searches_ = false;
};

}  // namespace pagewave
