// The far end of the MMU's memory port. It is always ready, since the MMU asks one thing at a time.
// A request takes effect when it arrives, and is answered after its latency.
#pragma once

#include <functional>

#include "hw/core/core_pins.h"

namespace pagewave {

class BusPort {
 public:
  struct Served {
    BusResponse response;
    Cycles latency = 1;
  };
  using Serve = std::function<Served(const BusRequest&)>;

  explicit BusPort(Serve serve) : serve_(std::move(serve)) {}

  void clock(const BusRequest& request) {
    if (request.valid) owed_ = serve_(request);
    out_ = owed_.latency > 0 && --owed_.latency == 0 ? owed_.response : BusResponse{};
  }
  const BusResponse& response() const { return out_; }

  // The coming edges on which it only counts.
  Cycles quiet_edges() const { return owed_.latency > 0 ? owed_.latency - 1 : 0; }
  void skip(Cycles edges) { owed_.latency -= edges; }

 private:
  Serve serve_;
  Served owed_{{}, 0};
  BusResponse out_;
};

}  // namespace pagewave
