// Tells opt the future of the trace, and tie=lru its past.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <unordered_map>

#include "hw/arch/geometry.h"
#include "sw/policy/ghosts.h"
#include "sw/vm/start.h"
#include "tb/bench/observer.h"
#include "tb/trace/page_map.h"

namespace pagewave {

class TraceOracle final : public Oracle, public Observer {
 public:
  explicit TraceOracle(std::size_t frames, const Start& start = {});

  // Reads the whole trace, and keeps 4 bytes a reference.
  void learn_future(Trace& trace, const Geometry& geometry,
                    const std::function<bool(const Reference&)>& is_refused = {});

  void on_retire(const Retirement& retirement) override;
  // In place of on_retire, for the engine's plain hits. It needs learn_future.
  void on_plain_hits(const Reference* first, std::size_t count, std::uint64_t index,
                     std::uint64_t position);

  std::uint64_t next_use(Frame frame) const override { return uses_[frame].next; }
  std::uint64_t last_use(Frame frame) const override { return uses_[frame].last; }
  Choice furthest(const FrameSet& candidates) override;

 private:
  struct Uses {
    std::uint64_t next = 0;
    std::uint64_t last = 0;
    bool changed = false;
  };

  // The winner among the frames below one node of a tournament tree.
  struct Winner {
    std::uint64_t next = 0;
    std::uint32_t frame = 0;
    bool tie = false;
  };

  static Winner play(const Winner& lower, const Winner& higher);

  void note_use(Frame frame, std::uint64_t index, std::uint64_t position);
  void note_next_use(std::uint64_t reference, std::uint64_t next);
  std::uint64_t next_use_of(std::uint64_t reference) const;

  // How many references later each one's page is used again. At 0, see distant_uses_.
  std::deque<std::uint32_t> distances_;
  std::unordered_map<std::uint64_t, std::uint64_t> distant_uses_;
  PerFrame<Uses> uses_;
  Geometry geometry_;
  PerPage<Frame> last_frames_;
  std::map<std::pair<ProcessId, Page>, Frame> start_frames_;
  std::uint64_t first_use_;     // later than those of the start
  std::vector<Frame> changed_;  // since the tree was last brought up to date
  std::vector<Winner> tree_;    // node 1 is the root, and the second half are the leaves
};

}  // namespace pagewave
