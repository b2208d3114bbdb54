// Judges what an MMU answers, and what it writes to the page tables.
#pragma once

#include "tb/verify/behaviour/address_spaces.h"
#include "tb/verify/behaviour/trial.h"

namespace pagewave {

inline constexpr std::string_view kUsageBits = "R and M";

struct OpenAccess {
  TranslateRequest request;
  Context context;
  Cycles began = 0;  // when it was first offered
  Cycles taken = 0;
  bool read_memory = false;  // perhaps only for a walk in the background
  bool read_own_entry = false;

  // "the store at 0x1000 (ASID 0, user mode)"
  std::string describe() const;
};

// Each returns false, having told the trial why, if the architecture does not allow what happened.
bool judge_response(const OpenAccess& access, const TranslateResponse& response,
                    AddressSpaces& spaces, Trial& trial);
// `access` is the one that the MMU is working on, or null.
bool judge_table_write(const OpenAccess* access, PhysicalAddress address, Pte written,
                       const TableHistory& tables, Trial& trial);
// A write must not reach its PTE through a pointer that a fence has done away with. The request
// that was under way may still end, so only fences before memory's `last_answer` count.
bool judge_way_to_table(const OpenAccess& access, PhysicalAddress address, Cycles last_answer,
                        const TableHistory& tables, Trial& trial);

// Whether a write sets only R and M, in a leaf that permits this access.
bool marks_for(const OpenAccess& access, PhysicalAddress address, Pte written,
               const TableHistory& tables);
// The specification lets a prefetch set A, but never D. `ends` are the walks to that PTE, and
// `contexts` those that the CPU has had since it was read.
bool marks_ahead_of_use(const std::vector<WalkEnd>& ends, Pte old, Pte written,
                        const std::vector<Context>& contexts);

}  // namespace pagewave
