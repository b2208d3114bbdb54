// All that the OS and the bench need to know of a tracker. They go by this description, and never
// by which tracker it is.
//
// To add a tracker, write one file that defines a Tracker and a function returning its
// TrackerInfo, name that function in hw/tracker/all.def, and put its Verilog twin in rtl/.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "hw/arch/key.h"
#include "hw/arch/ram_shape.h"
#include "hw/arch/tracker_spec.h"

namespace pagewave {

class Tracker;
struct TrackerConfig;

// The form in which a tracker keeps its history, which decides how the OS finds a victim.
enum class History : std::uint8_t {
  kNone,
  kOrder,           // only the hardware can name the victim
  kScores,          // a value for each frame on chip, which the hardware or the OS can search
  kScoresInMemory,  // a word for each frame in memory, which the OS searches
  // Frame numbers, appended to a ring in memory. A write to its last word interrupts. kReadCounter
  // gives the number of entries, and kFlush empties it.
  kLog,
};

// What a tracker remembers of a frame. The bench needs this to bring the tracker into the starting
// state that an exercise gives.
enum class Keeps : std::uint8_t {
  kUnknown,  // it sees the pages' last uses, and cannot be given a history
  kNothing,
  kRecency,
  kCount,     // of references
  kShiftedR,  // a register of `bits`, into which each tick shifts the reference flop
};

// Some bits of a frame's value, which a waveform draws as stem_0, stem_1 and so on.
struct ValueField {
  std::string_view stem;
  unsigned width;
  unsigned low_bit = 0;
  bool in_binary = false;
};

// A table whose size does not depend on the frames, such as a filter.
struct TrackerTable {
  std::string_view key;        // that counts its entries; empty if it has one for each TLB slot
  std::vector<RamShape> rams;  // the first has a word for each set
};

struct TrackerInfo {
  template <class Result>
  using OfSpec = Result (*)(const TrackerSpec& spec);

  // The user names it as `policy`:hw=`hw`. If `policy` is empty it is a policy under `name`.
  std::string_view name;
  std::string_view summary;
  std::string_view policy;
  std::string_view hw;
  // bits, shift, load, use-r and search also set the members of TrackerSpec that have those names.
  std::vector<Key> keys;
  // Fills in the rest of the spec from the keys. Returns an error message if no such tracker can be
  // built, and otherwise an empty string.
  std::string (*complete)(TrackerSpec&, std::size_t frames) = nullptr;

  // For the OS's driver.
  History history = History::kOrder;
  Prefer prefer = Prefer::kLeast;
  Keeps keeps = Keeps::kUnknown;
  bool takes_ticks = false;
  bool has_counter = false;         // a value is a stamp, and its score is its age
  bool has_reference_flop = false;  // the bit above a value's `bits` stands in for the PTE's R
  bool holds_writes_back = false;   // memory is up to date only after a flush
  OfSpec<std::uint64_t> ticks_to_settle = [](const TrackerSpec&) { return kForever; };

  // The model, which also counts the bits of state.
  std::unique_ptr<Tracker> (*make)(const TrackerConfig& config) = nullptr;
  // Where a real design would keep those bits.
  OfSpec<std::string_view> storage = [](const TrackerSpec&) -> std::string_view {
    return "flip-flops";
  };
  // The arrays that grow with the number of frames and can be SRAM. `pagewave cost` then
  // synthesizes only the logic round them.
  std::vector<RamShape> (*rams)(const TrackerSpec& spec, std::size_t frames) =
      [](const TrackerSpec&, std::size_t) { return std::vector<RamShape>{}; };
  OfSpec<std::vector<ValueField>> signals = [](const TrackerSpec&) {
    return std::vector<ValueField>{};
  };

  // The Verilog twin's module, and then the modules of rtl/ that it uses. Empty with no twin.
  std::vector<std::string_view> rtl_modules;
  // The twin's parameters. Each names a key (UseR for use-r), or is Frames, Greatest or TlbEntries.
  std::vector<std::string_view> rtl_parameters;
  // The options of each machine that `pagewave verify` tries.
  std::vector<std::string> verify_cases;
  // Not empty for a scheme that is only Verilog: the --rtl-dir that it came from.
  std::string rtl_dir;
  // kLoad carries the page_identity of the page that comes, and kFlush that of each that has left.
  bool sees_pages = false;
  // `pagewave cost` prices it as it does a TLB: as SRAM, unless it has few sets.
  TrackerTable (*table)(const TrackerConfig& config) = nullptr;

  bool writes_to_memory() const {
    return history == History::kScoresInMemory || history == History::kLog;
  }
};

// A TrackerInfo with the name, summary and maker of a class that is built from a TrackerConfig.
template <class T>
TrackerInfo declare_tracker(std::string_view name, std::string_view summary) {
  TrackerInfo info;
  info.name = info.hw = name;
  info.summary = summary;
  info.make = [](const TrackerConfig& config) -> std::unique_ptr<Tracker> {
    return std::make_unique<T>(config);
  };
  return info;
}

// For a tracker whose hardware has a victim search.
inline Key search_key() {
  const auto kinds = names_of(SearchKind{});
  return word_key("search", {kinds.begin(), kinds.end()},
                  "a frame a cycle, a comparator tree, or the OS reads all scores or a sample");
}

// The hardware's side of the contract, in hw/tracker/make_tracker.cpp.
const std::deque<TrackerInfo>& all_trackers();
// For register_tracker in sw/policy/registry.h, which also lets --policy name it.
TrackerKind add_tracker(TrackerInfo info);

inline const TrackerInfo& tracker_info(TrackerKind kind) { return all_trackers().at(raw(kind)); }

// Whether more frames add words of SRAM or memory to the RTL, and not flip-flops.
inline bool grows_in_ram(const TrackerSpec& spec) {
  const TrackerInfo& info = tracker_info(spec.kind);
  return info.writes_to_memory() ||
         (info.history == History::kScores && !info.rams(spec, 1).empty());
}

}  // namespace pagewave
