#include "tb/boot/memory_system.h"

#include "hw/core/core_ports.h"

namespace pagewave {

MemorySystem::MemorySystem(const HardwareConfig& config, Ram& ram, Devices& devices,
                           const Timebase& clock, BootCounts& counts)
    : ram_(ram),
      devices_(devices),
      clock_(clock),
      counts_(counts),
      caches_(config.caches, config.memory_latency),
      has_caches_(config.caches.has_caches()),
      data_latency_(config.data_latency),
      memory_latency_(config.memory_latency) {}

BusPort::Served MemorySystem::serve(const BusRequest& request, MemoryArbiter::Owner owner) {
  using Owner = MemoryArbiter::Owner;
  if (!ram_.holds(request.addr)) {
    // Page tables and stamps must be in RAM.
    if (owner != Owner::kCore) return {{true, 0, /*error=*/true}, memory_latency_};
    has_used_device_ = true;
    return {devices_.serve(request), memory_latency_};
  }
  if (request.write) ram_.write_lanes(request.addr, request.strobes, request.data);
  const BusResponse response{true, request.write ? 0 : ram_.read(request.addr)};
  if (is_free_) return {response};
  if (owner == Owner::kWalker) return {response, time_walker(request)};
  if (owner == Owner::kTracker) return {response, time_tracker(request)};
  return {response, time_reference(request.addr, access_of(request), vaddr_)};
}

Cycles MemorySystem::time_walker(const BusRequest& request) {
  const MemoryOp op = request.write ? MemoryOp::kWrite : MemoryOp::kRead;
  const Cycles cycles = caches_.access(Requester::kWalker, {true, op, request.addr}, clock_.now);
  ++counts_[request.write ? Count::kWalkerWrites : Count::kWalkerReads];
  counts_[Count::kWalkerMemoryCycles] += cycles;
  return cycles;
}

Cycles MemorySystem::time_tracker(const BusRequest& request) {
  ++counts_[Count::kTrackerWrites];
  return caches_.access(Requester::kTracker, {true, MemoryOp::kWrite, request.addr}, clock_.now);
}

}  // namespace pagewave
