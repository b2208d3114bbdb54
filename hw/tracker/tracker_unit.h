// The handshakes round any Tracker: commands in, replies out, and stamp writes to memory.
#pragma once

#include "hw/signals/channels.h"
#include "hw/tracker/tracker.h"

namespace pagewave {

enum class TrackerState : std::uint8_t { kIdle, kSearch, kWrite, kAwaitWrite };

constexpr std::array<std::string_view, 4> names_of(TrackerState /*tag*/) {
  return {"idle", "search", "write", "await_write"};
}

class TrackerUnit {
 public:
  // At most one of touch, tick_take and cmd is taken in a cycle, and only while cmd_ready is high.
  // A command waits for that; the CPU sends no touch or tick without it.
  struct Inputs {
    Touch touch;
    bool tick_take = false;
    CommandRequest cmd;
    std::uint64_t stamp_base = 0;  // the physical address of frame 0's stamp
    bool stamp_req_ready = false;
    MemoryResponse stamp_rsp;

    static constexpr auto fields() {
      return std::tuple{field("touch", &Inputs::touch),
                        field("tick_take", &Inputs::tick_take),
                        field("cmd", &Inputs::cmd),
                        field("stamp_base", &Inputs::stamp_base),
                        field("stamp_req_ready", &Inputs::stamp_req_ready),
                        field("stamp_rsp", &Inputs::stamp_rsp)};
    }
  };

  struct Outputs {
    bool cmd_ready = true;
    CommandResponse reply;
    MemoryRequest stamp_req;

    static constexpr auto fields() {
      return std::tuple{field("cmd_ready", &Outputs::cmd_ready), field("reply", &Outputs::reply),
                        field("stamp_req", &Outputs::stamp_req)};
    }
  };

  explicit TrackerUnit(const TrackerConfig& config) : tracker_(make_tracker(config)) {}

  void reset() { *this = TrackerUnit(tracker_->config()); }
  void clock(const Inputs& in);
  const Outputs& outputs() const { return out_; }

  Cycles quiet_edges() const;
  void skip(Cycles edges) { (stalled_edges_ > 0 ? stalled_edges_ : search_edges_left_) -= edges; }

  TrackerState state() const { return state_; }
  Cycles search_edges_left() const { return search_edges_left_; }
  const Tracker& tracker() const { return *tracker_; }
  Tracker& tracker() { return *tracker_; }

 private:
  void accept(const Inputs& in);
  void write_next_or_finish(const Inputs& in);

  std::unique_ptr<Tracker> tracker_;
  TrackerState state_ = TrackerState::kIdle;
  // Nothing can change during a search, so its answer is worked out at once and held back.
  CommandResponse owed_reply_;
  Cycles search_edges_left_ = 0;
  Cycles stalled_edges_ = 0;  // after a tick
  std::size_t writes_done_ = 0;
  Outputs out_;
};

}  // namespace pagewave
