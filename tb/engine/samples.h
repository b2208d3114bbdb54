// The values on the board in one cycle, as plain data, for waveforms and for comparison.
#pragma once

#include <optional>

#include "hw/cache/cache_counts.h"
#include "hw/cache/cache_request.h"
#include "hw/core/core_pins.h"
#include "hw/timer/timer.h"
#include "hw/tlb/l2_tlb.h"
#include "hw/tlb/tlb.h"
#include "hw/tracker/tracker_unit.h"
#include "hw/walker/walk_cache.h"
#include "hw/walker/walker.h"
#include "tb/engine/traced_values.h"

namespace pagewave {

struct BlockOutputs {
  Tlb::Outputs tlb;
  Walker::Outputs walker;
  Timer::Outputs timer;
  TrackerUnit::Outputs tracker;
  MmuOutputs mmu;
  L2Tlb::Outputs l2_tlb = {};  // these two stay as they are if the block is not fitted
  WalkCache::Outputs walk_cache = {};
  CoreOutputs pagewave_mmu = {};  // only where the MMU for a real core is the block on trial

  static constexpr auto fields() {
    using T = BlockOutputs;
    return std::tuple{field("tlb", &T::tlb),       field("l2_tlb", &T::l2_tlb),
                      field("walker", &T::walker), field("walk_cache", &T::walk_cache),
                      field("timer", &T::timer),   field("tracker", &T::tracker),
                      field("mmu", &T::mmu),       field("pagewave_mmu", &T::pagewave_mmu)};
  }
};

// A waveform shows the tracker's values for this many frames.
inline constexpr std::size_t kShownFrames = 16;
using TrackerValues = std::array<std::uint64_t, kShownFrames>;

inline TrackerValues values_of(const Tracker& tracker) {
  TrackerValues values{};
  const std::size_t count = std::min<std::size_t>(kShownFrames, tracker.config().frames);
  for (std::size_t frame = 0; frame < count; ++frame)
    values.at(frame) = tracker.value(Frame{frame});
  return values;
}

// What the RTL and the model must agree on.
struct Observed {
  BlockOutputs outputs;
  std::optional<TrackerValues> values;
};

// Registers inside the blocks.
struct BlockInternals {
  TlbState tlb_state{};
  WalkerState walker_state{};
  std::uint8_t walker_level = 0;
  Pte walker_pte{};
  std::uint64_t timer_elapsed = 0;
  TrackerState tracker_state{};
  std::uint64_t lru_counter = 0;
  Frame search_frame{};  // that a serial search looks at in this cycle
  Frame search_best{};   // the best of the frames before it
  TrackerValues values{};
};

struct MmuSample {
  BlockOutputs outputs;
  BlockInternals internals;
};

// A waveform shows this many of the model's TLB entries.
inline constexpr std::size_t kShownTlbEntries = 64;

inline std::vector<TlbEntry> shown_entries(const TlbArray& array) {
  const std::vector<TlbEntry>& all = array.entries();
  return {all.data(), all.data() + std::min(all.size(), kShownTlbEntries)};
}

// What is drawn but never compared.
struct Insides {
  std::vector<TlbEntry> tlb_entries;       // the model's
  std::optional<BlockOutputs> rtl_driven;  // with the payloads whose valid is low
  TracedValues traced;
};

// In a boot, these take the place of the OS, the disk and the pins of `mmu`.
struct HartSample {
  VirtualAddress pc{};
  std::uint64_t instructions = 0;  // that have retired
  CoreInputs to_mmu;
  CoreOutputs from_mmu;
};

struct BoardSample {
  MmuInputs inputs;
  MemoryRequest os_req;
  MemoryResponse os_rsp;
  DiskSubmit disk_submit;
  bool disk_busy = false;
  bool disk_irq = false;
  bool disk_irq_ack = false;
  CacheRequest cache_req = {};
  bool cache_done = false;
  PerCache<std::optional<CacheOutcome>> caches = {};  // of the last reference, in those fitted
  std::optional<HartSample> hart = {};
};

// Calls visit(channel, field, value, carried) for each pin of a struct of ports. `field` is empty
// for a lone pin, and `carried` is false for a payload while its valid is low.
template <class Ports, class Visit>
void for_each_pin(Ports& ports, Visit&& visit) {
  for_each_field(ports, [&](std::string_view channel, auto& port) {
    if constexpr (kHasFields<std::decay_t<decltype(port)>>) {
      bool carried = true;
      for_each_field(port, [&](std::string_view name, auto& value) {
        visit(channel, name, value, carried);
        // Every channel but these two starts with its valid.
        using Port = std::decay_t<decltype(port)>;
        if constexpr (!std::is_same_v<Port, ContextPins> && !std::is_same_v<Port, Csrs>)
          carried = port.valid;
      });
    } else {
      visit(channel, std::string_view{}, port, true);
    }
  });
}

inline std::string pin_name(std::string_view channel, std::string_view field,
                            std::string_view suffix) {
  return std::string(channel) + (field.empty() ? "" : "_") + std::string(field) +
         std::string(suffix);
}

// A board whose pins can be looked at.
class Probed {
 public:
  virtual ~Probed() = default;

  virtual BoardSample sample_board() const = 0;
  // Of the RTL if it is on the board, and otherwise of the model.
  virtual MmuSample sample_mmu() const = 0;
  // Both must be on the board.
  virtual Observed observe_model() const = 0;
  virtual Observed observe_rtl() const = 0;
  virtual Insides look_inside() { return {}; }
  // Gives a search all its cycles, where otherwise they are skipped.
  virtual void show_searches(bool show) = 0;
};

class CycleWatcher {
 public:
  virtual ~CycleWatcher() = default;
  // How far the clock may jump before on_cycle is called again.
  virtual Cycles longest_jump(Cycles /*now*/) const { return kForever; }

  // Called in each cycle in which anything may have changed, before its closing edge.
  virtual void on_cycle(Cycles now, Probed& board) = 0;
  // Called in the cycle after the run's last.
  virtual void on_stop(Cycles now, Probed& board) = 0;
};

}  // namespace pagewave
