// Everything that the OS can do to the hardware. Every call but set_activity costs cycles, which
// docs/timing.md gives.
#pragma once

#include "hw/arch/pte.h"

namespace pagewave {

// Where a cycle went. Each cycle is charged to exactly one of these.
enum class Activity : std::uint8_t {
  kLookup,
  kWalk,
  kData,
  kGap,
  kTrackerStall,
  kTrap,
  kOsFault,
  kOsVictim,
  kOsTick,
  kOsSchedule,
  kDiskWait,
  kOsRefill,
};

constexpr std::array<std::string_view, 12> names_of(Activity /*tag*/) {
  return {"tlb_lookup", "walk",      "data",    "gap",         "tracker_stall", "trap",
          "os_fault",   "os_victim", "os_tick", "os_schedule", "disk_wait",     "os_refill"};
}

inline constexpr std::size_t kActivities = names_of(Activity{}).size();

class Machine {
 public:
  virtual ~Machine() = default;

  virtual std::uint64_t load(PhysicalAddress address) = 0;
  virtual void store(PhysicalAddress address, std::uint64_t word) = 0;

  // Work on the OS's own variables, which are taken to be in the cache.
  virtual void compute(Cycles cycles) = 0;

  // Fills a frame with zeros, by stores that pass the caches by and take `cycles` in all.
  virtual void zero(Frame /*frame*/, Cycles cycles) { compute(cycles); }

  // Writes a frame's dirty lines from the caches to memory, where the disk can find them. With
  // `drop` all its lines then leave. Without caches it is free.
  virtual void flush(Frame /*frame*/, bool /*drop*/) {}

  // Writes satp, the register that names the root page table. The TLB is not flushed.
  virtual void switch_address_space(PhysicalAddress root, Asid asid) = 0;
  virtual void fence(const Fence& fence) = 0;
  // On a machine with no walker, gives the TLB the entry for the access that missed. That access
  // must be the next to be made.
  virtual void write_tlb(const TlbWrite& /*entry*/) {}

  virtual TrackerReply command(const TrackerCommand& command) = 0;

  // Queues a transfer and returns at once.
  virtual void start_disk(const DiskRequest& request) = 0;
  // Tells the disk that its oldest finished read has been seen.
  virtual void acknowledge_disk() = 0;

  // Labels the cycles that follow, and returns the label that they had.
  virtual Activity set_activity(Activity activity) = 0;
};

// Charges the cycles of a scope to one activity.
class ActivityScope {
 public:
  ActivityScope(Machine& machine, Activity activity)
      : machine_(machine), outer_(machine.set_activity(activity)) {}
  ~ActivityScope() { machine_.set_activity(outer_); }
  ActivityScope(const ActivityScope&) = delete;
  ActivityScope& operator=(const ActivityScope&) = delete;

 private:
  Machine& machine_;
  Activity outer_;
};

}  // namespace pagewave
