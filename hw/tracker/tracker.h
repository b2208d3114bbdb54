// The one interface to all replacement hardware. A tracker sees every reference and every tick,
// and obeys the OS's commands. This base class is also the tracker that keeps nothing.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "hw/arch/frame_set.h"
#include "hw/arch/registers.h"
#include "hw/arch/tracker_info.h"

namespace pagewave {

struct TrackerConfig {
  TrackerSpec spec;
  std::uint32_t frames = 64;
  std::uint32_t tlb_entries = 32;
};

struct StampWrite {
  Frame frame;  // the frame whose word in memory is written; for a log, the index into its ring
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
  void reference(Frame frame, TlbSlot slot, bool is_store) {
    if (is_paused_) return;
    is_store_ = is_store;
    touch(frame, slot);
  }
  virtual void touch(Frame /*frame*/, TlbSlot /*slot*/) {}
  virtual void tick() {}

  // A frame's history is undefined until its first kLoad: the storage has no reset.
  virtual Outcome execute(const TrackerCommand& command);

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
  // The design's size for guessing how long synthesis will take. It is more than state_bits where
  // the logic outweighs the state.
  virtual std::uint64_t synthesis_bits() const { return state_bits(); }

  // Words that must reach memory before the next reference or command. The caller empties it.
  std::vector<StampWrite>& pending_writes() { return pending_writes_; }

  const TrackerConfig& config() const { return config_; }

 protected:
  virtual void load(Frame /*frame*/) {}
  virtual void clear_referenced(Frame /*frame*/) {}
  virtual void flush() {}
  // The frame has just joined or left the candidates.
  virtual void on_candidacy(Frame /*frame*/) {}
  // The candidates must not be empty. Equal scores go to the lowest frame.
  virtual Outcome search() const;

  Cycles search_latency() const;
  // During touch, whether that reference is a store.
  bool is_store() const { return is_store_; }
  const FrameSet& candidates() const { return candidates_; }
  const TrackerSpec& spec() const { return config_.spec; }

 private:
  void set_mask(std::size_t word, std::uint64_t members);

  TrackerConfig config_;
  FrameSet candidates_;
  bool is_store_ = false;
  bool is_paused_ = false;
  std::vector<StampWrite> pending_writes_;
};

std::unique_ptr<Tracker> make_tracker(const TrackerConfig& config);

// True for the kinds that keep a score for each frame on chip, for a serial or tree search.
inline bool is_scored(TrackerKind kind) { return tracker_info(kind).history == History::kScores; }

inline TrackerInfo no_tracker() {
  TrackerInfo info = declare_tracker<Tracker>("none", "no help from the hardware");
  info.history = History::kNone;
  info.keeps = Keeps::kNothing;
  info.storage = [](const TrackerSpec&) -> std::string_view { return "none"; };
  return info;
}

// TrackerInfo::storage for a tracker in which a reference changes only its own frame's value.
inline std::string_view sram_unless_tree(const TrackerSpec& spec) {
  return spec.search == SearchKind::kTree ? "flip-flops: the tree reads all at once" : "SRAM";
}

}  // namespace pagewave
