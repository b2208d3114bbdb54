// What the bench tells whoever checks or displays a run. Observing costs no cycles.
#pragma once

#include <vector>

#include "hw/arch/machine.h"
#include "hw/cache/cache_counts.h"
#include "hw/signals/channels.h"
#include "hw/tlb/tlb_array.h"
#include "sw/vm/eviction.h"
#include "tb/engine/bench_status.h"
#include "tb/trace/trace.h"

namespace pagewave {

// One try at translating a reference. After a fault the reference is tried again.
struct Attempt {
  Reference reference;
  Context context;
  TranslateResponse response;
  bool walked = false;  // with no walker: the OS is about to
  TlbEntry tlb_victim;  // valid if the refill overwrote a valid entry
  std::uint64_t walk_cache_hits = 0;
};

struct GivenAccess;

// Why an exercise's machine turns an access away.
enum class Refusal : std::uint8_t { kNone, kInvalid, kForbidden };

constexpr std::array<std::string_view, 3> names_of(Refusal /*tag*/) {
  return {"none", "invalid", "forbidden"};
}

struct Retirement {
  std::uint64_t index = 0;     // among the references of the whole machine, from 0
  std::uint64_t position = 0;  // the same, counting those that a killed process never made
  Reference reference;
  Page page{};
  Frame frame{};
  std::uint64_t frame_number = 0;  // as the user knows it: a given start may scatter the frames
  PhysicalAddress address{};       // in the frame of that number
  Cycles issued = 0;
  Cycles retired = 0;
  bool tlb_hit = false;
  bool page_fault = false;
  bool soft_fault = false;
  bool l2_tlb_hit = false;  // after a miss in the first level
  CacheOutcomes caches{};
  bool is_compulsory = false;          // its page fault, if it had one
  Refusal refusal = Refusal::kNone;    // if it was refused, it has no frame and no address
  const GivenAccess* given = nullptr;  // with a start's `memory`; it lasts only for the call
};

class Observer : public EvictionListener {
 public:
  virtual void on_attempt(const Attempt& /*attempt*/) {}
  virtual void on_retire(const Retirement& /*retirement*/) {}
  // In place of on_retire.
  virtual void on_refuse(const Retirement& /*retirement*/) {}
  // Under --first-touch present, a new page is in that frame.
  virtual void on_place(Frame /*frame*/, ProcessId /*process*/, Page /*page*/) {}
  virtual void on_tick() {}
  // Ticks within a long gap that can change nothing, and so are only counted.
  virtual void on_idle_ticks(std::uint64_t /*count*/) {}
  virtual void on_disk_request(const DiskRequest& /*request*/) {}
  virtual void on_disk_acknowledge() {}
  virtual void on_fence() {}
  virtual void on_zero(Frame /*frame*/) {}
  void on_eviction(const Eviction& /*eviction*/) override {}
  // The run has ended well.
  virtual void on_finish() {}
  // An attempt is about to begin.
  virtual void on_lookup(const Reference& /*reference*/, const Context& /*context*/) {}
};

using Observers = std::vector<Observer*>;

}  // namespace pagewave
