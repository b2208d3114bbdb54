// The parts of the machine as the stepper's diagram draws them, each as it is at one moment.
#pragma once

#include <optional>

#include "tb/output/translation.h"
#include "tb/output/walk_replay.h"

namespace pagewave {

// Some bits of an address.
struct AddressField {
  std::string name;
  std::string bits;
  std::string value;
};

struct Panel {
  Table table;
  std::string note;  // says so if the rows are not all that there are
  std::vector<std::size_t> searched = {};
  std::optional<std::size_t> found = {};  // the row that holds what was looked for
};

// These three show the whole of a small part. Of a large one they show the rows around `found`.
Panel tlb_panel(const MachineState& state, const TlbArray& tlb, Page page, Asid asid);
Panel cache_panel(const MachineState& state, CacheLevel level, const Retirement& access);
Panel frames_panel(const MachineState& state, Frame found);

inline constexpr std::size_t kFramePageColumn = 1;
inline constexpr std::size_t kFrameRColumn = 2;
// The row of a frames_panel for that frame, if it has one.
std::optional<std::size_t> row_of_frame(const MachineState& state, const Panel& panel, Frame frame);

// One PTE of a walk, whether the tables are the OS's or an exercise's.
struct WalkRow {
  unsigned level = 0;
  std::string index;
  std::string address;
  std::string pte;    // empty unless the exercise gave it
  std::string holds;  // "frame 7", "the next table at 0x2000" or kNotValid
};
inline constexpr std::string_view kNotValid = "not valid";

std::vector<WalkRow> walk_rows(const MachineState& state, const std::vector<PteRead>& reads);
std::vector<WalkRow> walk_rows(const MachineState& state, const GivenAccess& access);
// "root table", "second table", or "page table" if there is only one.
std::string table_name(const Geometry& geometry, unsigned level);
// With the first `count` rows.
Panel walk_panel(const MachineState& state, const std::vector<WalkRow>& rows, std::size_t count);

// By the part whose box shows them: "address", "tlb", "physical" or a cache's name.
std::map<std::string, std::vector<AddressField>> address_fields(const MachineState& state,
                                                                const Retirement& access);

}  // namespace pagewave
