// All that befell one reference, and the stages in which the stepper tells it.
#pragma once

#include "tb/report/panels.h"

namespace pagewave {

// What each part of the machine holds, by its name: "tlb", "l2_tlb", "table", "frames" or a
// cache's.
using Panels = std::map<std::string, Panel>;

// One try at the translation.
struct Lookup {
  Cycles began = 0;
  Cycles ended = 0;
  Panels before;
  Panels after;
  Attempt attempt;
  bool l2_tlb_hit = false;
  std::vector<PteRead> reads;  // empty unless the tables were read
  bool marked = false;         // the walker wrote R or M
};

struct Departed {
  Eviction eviction;
  Cycles cycle = 0;
  std::size_t lookups_before = 0;
  Panel frames;  // when it was last seen in its frame
};

struct AccessRecord {
  std::vector<Lookup> lookups;
  std::vector<Departed> victims;
  bool was_zeroed = false;
  std::size_t disk_writes = 0;  // that the OS started meanwhile
  Retirement retirement;
  Panels at_end;
  PerCache<std::optional<Cache::Line>> replaced = {};
};

struct Stage {
  std::string part;  // a key of Panels, or "address" or "physical"
  std::string sentence;
  // It begins where the waveform's lane (tb/page/waves/lane.js) next shows `lane`, and at the
  // latest in `cycle`.
  Cycles cycle = 0;
  std::string lane;
  Panels changes;
  std::string verdict = {};  // a word to put beside the part
  std::string field = {};    // of the address, if one is in use
};

std::vector<Stage> stages_of_access(const MachineState& state, const AccessRecord& record);
Stage stage_of_tick(const MachineState& state, Cycles cycle, Panels panels);

}  // namespace pagewave
