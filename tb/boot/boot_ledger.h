// Charges instructions and cycles to the privilege that ran them, and adds up the marked region.
#pragma once

#include "tb/boot/boot_engine.h"

namespace pagewave {

class BootLedger {
 public:
  BootLedger(BootCounts& counts, BootWiring wiring, const VirtioBlock& drive)
      : counts_(counts), wiring_(wiring), drive_(drive) {}

  // Call it whenever the privilege may have changed.
  void charge() {
    const CsrFile& csrs = wiring_.hart.csrs;
    counts_[count_for(privilege_, Count::kUserCycles)] += unpaid_cycles();
    counts_[count_for(privilege_, Count::kUserInstructions)] +=
        csrs.retired() - std::exchange(instructions_charged_, csrs.retired());
    privilege_ = csrs.privilege();
  }
  // For the cycles since the last charge.
  void charge_wait() { counts_[Count::kIdleCycles] += unpaid_cycles(); }

  // Regions do not nest: a mark that changes nothing is passed over.
  void begin_region() {
    if (!region_) region_.emplace();
    if (!region_began_) region_began_ = whole();
  }
  void end_region() {
    if (region_ && region_began_) region_->add_stretch(*region_began_, whole());
    region_began_.reset();
  }
  const std::optional<BootCounts>& region() const { return region_; }

  const BootCounts& whole() {
    charge();
    counts_[Count::kDriveReads] = drive_.reads();
    counts_[Count::kDriveWrites] = drive_.writes();
    for (const CacheLevel level : kCacheLevels) {
      const CacheCounts cache = wiring_.memory.caches().counts().total(level);
      counts_.cache_accesses.at(raw(level)) = cache.accesses;
      counts_.cache_misses.at(raw(level)) = cache.misses;
    }
    return counts_;
  }

 private:
  Cycles unpaid_cycles() {
    return wiring_.clock.now - std::exchange(cycles_charged_, wiring_.clock.now);
  }

  BootCounts& counts_;
  BootWiring wiring_;
  const VirtioBlock& drive_;
  Privilege privilege_ = Privilege::kMachine;
  Cycles cycles_charged_ = 0;
  std::uint64_t instructions_charged_ = 0;
  std::optional<BootCounts> region_;
  std::optional<BootCounts> region_began_;
};

}  // namespace pagewave
