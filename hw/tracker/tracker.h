// The one interface to all replacement hardware. A tracker sees every reference and every tick,
// and obeys the OS's commands. This base class is also the tracker that keeps nothing.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "hw/arch/frame_set.h"
#include "hw/arch/registers.h"
#include "hw/arch/tracker_spec.h"

namespace pagewave {

struct TrackerConfig {
  TrackerSpec spec;
  std::uint32_t frames = 64;
  std::uint32_t tlb_entries = 32;
};

struct StampWrite {
  Frame frame;
  std::uint64_t stamp;
};

class Tracker {
 public:
  struct Outcome {
    TrackerReply reply;
    Cycles latency = 1;  // from command to reply, not counting memory writes
  };

  explicit Tracker(const TrackerConfig& config)
      : config_(config), candidates_(FrameSet::all(config.frames)) {}
  virtual ~Tracker() = default;

  // Called for each reference that retires, TLB hits included.
  virtual void touch(Frame /*frame*/, TlbSlot /*slot*/) {}
  virtual void tick() {}

  // A frame's history is undefined until its first kLoad: the storage has no reset.
  Outcome execute(const TrackerCommand& command);

  // What kRead and kReadCounter reply.
  virtual std::uint64_t value(Frame /*frame*/) const { return 0; }
  virtual std::uint64_t counter() const { return 0; }

  // What a serial or tree search compares.
  virtual std::uint64_t score(Frame frame) const { return value(frame); }
  // The victim among the candidates below `limit`: what a serial search holds part way through.
  TrackerReply best_below(Frame limit) const;

  // A frame's history in words, for --steps. `in_memory` is the frame's stamp word.
  virtual std::string describe(Frame /*frame*/, std::uint64_t /*in_memory*/) const { return {}; }

  // The flip-flops that hold history, leaving out the search and the handshakes.
  virtual std::uint64_t state_bits() const { return 0; }

  // Words that must reach memory before the next reference or command. The caller empties it.
  std::vector<StampWrite>& pending_writes() { return pending_writes_; }

  const TrackerConfig& config() const { return config_; }

 protected:
  virtual void load(Frame /*frame*/) {}
  virtual void clear_referenced(Frame /*frame*/) {}
  virtual void flush() {}
  // The candidates must not be empty. Equal scores go to the lowest frame.
  virtual Outcome search() const;

  Cycles search_latency() const;
  const FrameSet& candidates() const { return candidates_; }
  const TrackerSpec& spec() const { return config_.spec; }

 private:
  TrackerConfig config_;
  FrameSet candidates_;
  std::vector<StampWrite> pending_writes_;
};

std::unique_ptr<Tracker> make_tracker(const TrackerConfig& config);

// True for the kinds that keep a score for each frame on chip, for a serial or tree search.
constexpr bool is_scored(TrackerKind kind) {
  return kind == TrackerKind::kStamps || kind == TrackerKind::kAging ||
         kind == TrackerKind::kCounters || kind == TrackerKind::kWindow;
}

}  // namespace pagewave
