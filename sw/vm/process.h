#pragma once

#include <map>
#include <optional>
#include <vector>

#include "hw/arch/frame_set.h"
#include "sw/vm/paging_counts.h"
#include "sw/vm/working_set.h"

namespace pagewave {

enum class Ending : std::uint8_t { kFinished, kOutOfMemory, kProtection };
constexpr std::array<std::string_view, 3> names_of(Ending /*tag*/) {
  return {"finished", "out_of_memory", "protection"};
}

enum class Waiting : std::uint8_t {
  kNothing,
  kRead,   // into Process::incoming
  kFrame,  // every frame that it might take is being filled
};

struct Process {
  Process(ProcessId process_id, std::size_t machine_frames)
      : id(process_id), frames(machine_frames), quota(machine_frames + 1) {}

  ProcessId id;
  PhysicalAddress root{};
  std::optional<Asid> asid;  // without one it has nothing in the TLB
  VirtualTime own_time = 0;

  Waiting waiting = Waiting::kNothing;
  bool suspended = false;
  std::optional<Ending> ending;

  FrameSet frames;    // mapped or being filled
  std::size_t quota;  // with this many it must replace its own; out of reach under global scope
  // The page that it faulted on is pinned here until it runs again, so that it makes progress.
  std::optional<Frame> incoming;
  bool has_queued_for_frame = false;
  std::map<Page, Frame> early_reads;  // in flight, and started before any fault asked for them
  std::size_t swap_slots = 0;
  VirtualTime last_fault = 0;
  WorkingSet working_set;

  PagingCounts counts;
};

// Indexed by ProcessId, and never resized, so pointers into it hold.
using Processes = std::vector<Process>;

}  // namespace pagewave
