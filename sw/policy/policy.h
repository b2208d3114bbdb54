// The contract between the OS and a replacement policy.
//
// To add a policy, write one file that defines a Policy and a function returning its PolicyInfo,
// and name that function in sw/policies/all.def.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "hw/arch/frame_set.h"
#include "hw/arch/machine.h"
#include "hw/arch/memory_map.h"
#include "sw/text/keys.h"

namespace pagewave {

struct Usage {
  bool referenced = false;
  bool modified = false;
};

// A page's PTE among its neighbours: those of its table, or of an aligned 512 in a larger table.
struct TablePlace {
  PhysicalAddress first{};
  unsigned entries = 1;
  unsigned index = 0;
};

// What a policy may ask of the OS about the page in a frame. Each PTE access costs cycles.
class ResidentPages {
 public:
  virtual ~ResidentPages() = default;

  virtual Usage usage(Frame frame) = 0;
  // Returns the bits as they were. If R was set, also stores the entry and fences.
  virtual Usage clear_referenced(Frame frame) = 0;
  // Clears M and queues the write-back. The page stays mapped.
  virtual void start_write(Frame frame) = 0;

  virtual Page page_in(Frame frame) const = 0;
  // Lower for a page that was loaded earlier.
  virtual std::uint64_t load_order(Frame frame) const = 0;
  // The virtual time of the process that owns the frame. During a tick, the tick's time.
  virtual VirtualTime owner_time(Frame frame) const = 0;
  virtual ProcessId owner_of(Frame /*frame*/) const { return {}; }

  // For a policy that walks page tables, and not frames.
  virtual TablePlace place_of(Frame /*frame*/) const { return {}; }
  // Reads the PTE `index` places after `first`. If its page is resident with R set, clears R and
  // returns the frame.
  virtual std::optional<Frame> harvest(PhysicalAddress /*first*/, unsigned /*index*/) {
    return std::nullopt;
  }
};

struct Choice {
  Frame victim{};
  bool tie = false;      // another frame had the same score
  std::string_view why;  // a literal, for --steps
  // The rest of a batch. They leave at once too, and their frames wait for later faults.
  const std::vector<Frame>* others = nullptr;
};

// What no hardware knows. It is free, and results say that it was used.
class Oracle {
 public:
  static constexpr std::uint64_t kNever = ~std::uint64_t{0};

  virtual ~Oracle() = default;

  // Both count references.
  virtual std::uint64_t next_use(Frame frame) const = 0;
  virtual std::uint64_t last_use(Frame frame) const = 0;
  // The lowest candidate with the greatest next_use.
  virtual Choice furthest(const FrameSet& candidates) = 0;
};

class TrackerDriver;

// Valid while the policy is being constructed; what it refers to outlives the policy.
struct PolicyContext {
  const KeyValues& keys;
  std::size_t frames;  // in the machine
  std::uint64_t seed;
  Machine& machine;
  ResidentPages& pages;
  TrackerDriver& tracker;
  Oracle* oracle;                        // null unless Needs or tie=lru asked for it
  Frame hand = {};                       // where a clock's hand starts
  std::optional<Frame> given_hand = {};  // the same, if the user said so
  std::uint64_t page_bytes = 4096;
};

enum class Ticks : std::uint8_t {
  kUnused,    // the timer stays off
  kHardware,  // only the tracker acts on them
  kOs,        // each traps to on_tick
};

struct Needs {
  TrackerSpec tracker;
  Ticks ticks = Ticks::kUnused;
  bool future = false;
  unsigned software_bits = 0;  // that the OS keeps for each frame
  // After this many hardware ticks with no reference between them, more change nothing.
  std::uint64_t ticks_to_settle = kForever;
  bool trims = false;  // every reference ends in a trap, for Policy::surplus
};

// For a policy whose on_tick keeps this many bits for each frame.
inline Needs ticks_in_os(unsigned software_bits) { return {{}, Ticks::kOs, false, software_bits}; }

// Under local replacement each process has an instance of its own.
class Policy {
 public:
  explicit Policy(const PolicyContext& context)
      : machine_(context.machine), pages_(context.pages) {}
  virtual ~Policy() = default;

  // A page is wanted, and is not in memory. Any victim for it has yet to be chosen.
  virtual void on_miss(ProcessId /*process*/, Page /*page*/) {}
  // A page has been mapped, with R and M clear. The access that faulted has not yet restarted.
  virtual void on_load(Frame /*frame*/) {}
  // After on_load, for a page of a given start. A policy that keeps no such thing needs neither.
  virtual void set_last_use(Frame /*frame*/, VirtualTime /*time*/) {}
  virtual void set_history(Frame /*frame*/, std::uint64_t /*counter_or_register*/) {}
  // The page has left, because it was chosen or for any other reason.
  virtual void on_release(Frame /*frame*/) {}
  virtual void on_tick(const FrameSet& /*resident*/) {}
  // An entry of the tracker's log. They all come, in order, before the next on_load or choose.
  virtual void on_logged(Frame /*frame*/) {}

  // Must return one of `candidates`. They are the frames between on_load and on_release, and there
  // is at least one.
  virtual Choice choose(const FrameSet& candidates) = 0;

  // A candidate that should leave although no frame is wanted. Asked only if Needs::trims.
  virtual std::optional<Choice> surplus(const FrameSet& /*candidates*/) { return std::nullopt; }

  // What the policy needs of the machine. One that needs anything defines its own `needs`.
  static Needs needs(const KeyValues& /*keys*/, std::size_t /*frames*/) { return {}; }

  // The policy's own state for a frame, for --steps. It must not use the machine.
  virtual std::string describe(Frame /*frame*/) const { return {}; }

 protected:
  Machine& machine() const { return machine_; }
  ResidentPages& pages() const { return pages_; }

 private:
  Machine& machine_;
  ResidentPages& pages_;
};

struct PolicyInfo {
  std::string_view name;
  std::string_view summary;
  std::vector<Key> keys;
  // Also the place to refuse keys that contradict each other.
  Needs (*needs)(const KeyValues& keys, std::size_t frames);
  std::unique_ptr<Policy> (*make)(const PolicyContext& context);
  // For a tracker that is a policy under its own name. It then says what is needed.
  TrackerKind tracker = TrackerKind::kNone;
  // A user's policy of the same name replaces this one, and is not refused.
  bool gives_way = false;
};

inline PolicyInfo giving_way(PolicyInfo info) {
  info.gives_way = true;
  return info;
}

// The PolicyInfo of a class with a constructor from PolicyContext.
template <class P>
PolicyInfo declare_policy(std::string_view name, std::string_view summary,
                          std::vector<Key> keys = {}) {
  return {name, summary, std::move(keys), &P::needs,
          [](const PolicyContext& context) -> std::unique_ptr<Policy> {
            return std::make_unique<P>(context);
          }};
}

}  // namespace pagewave
