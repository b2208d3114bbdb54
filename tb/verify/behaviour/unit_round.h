// Plays the CPU, the OS and the memory round a user's translation unit, from one reset to the next.
// The OS changes a mapping only between two accesses and then fences, so the tables are the truth.
#pragma once

#include "tb/verify/behaviour/memory_timing.h"
#include "tb/verify/behaviour/trial.h"
#include "tb/verify/behaviour/unit_tables.h"

namespace pagewave {

class UnitRound {
 public:
  // Each of `pages` starts valid, in one or two address spaces, as far as the tables have room.
  UnitRound(const OwnUnit& unit, const Geometry& geometry, const std::vector<Page>& pages,
            std::size_t spaces, MmuTrial& trial, Random& random);

  struct Outcome {
    bool hit = false;
    Cycles latency = 0;  // of the first try
  };

  // A page of one address space, by its place among them all.
  using Place = std::size_t;
  std::size_t places() const { return mappings_.size(); }
  // False after the first failure, since one wrong entry would be blamed for much else.
  bool is_right() const { return is_right_; }

  // With the OS's refill and the restart, if software refills this unit.
  Outcome access(Place place, Access kind);
  // Gives the page another leaf, or none, or no way to it.
  void change(Place place);
  void rest(Cycles cycles);

 private:
  struct Mapping {
    Context space;
    Page page{};
    PhysicalAddress leaf{};
    std::optional<Frame> old_frame = {};  // before its last change
    bool may_be_held = false;             // it has been used or fetched since the last fence of it
  };

  struct Asked {
    const Mapping* mapping;
    VirtualAddress address;
    Access kind;
    bool read_leaf = false;
  };

  // Makes a pointer on its way invalid, and flushes.
  void cut_off(const Mapping& mapping);
  // As a walk from the root would find it.
  Pte leaf_of(const Mapping& mapping) const;
  void step(MmuInputs in);
  std::uint64_t serve(const MemoryRequest& request);
  TranslateResponse ask(Cycles& latency);
  void refill(const Mapping& mapping, Pte leaf);
  void judge(const TranslateResponse& response);
  void judge_hit(const TranslateResponse& response);
  void blame_address(PhysicalAddress found, Pte leaf);
  void fail(std::string_view property, const std::string& why);

  const OwnUnit& unit_;
  Geometry geometry_;
  MmuTrial& trial_;
  Random& random_;
  UnitTables tables_;
  MemoryTiming memory_;
  std::vector<Mapping> mappings_;
  Context context_;
  std::optional<Asked> asked_;
  bool is_asking_ = false;
  bool is_reading_ahead_ = false;  // a request to memory was waiting when the access began
  bool is_right_ = true;
};

}  // namespace pagewave
