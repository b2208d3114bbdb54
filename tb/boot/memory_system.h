// What lies behind the MMU's memory port: the caches, RAM and the devices. Like `pagewave run`, it
// gives an access a latency by who makes it.
#pragma once

#include <utility>

#include "hw/core/memory_arbiter.h"
#include "hw/devices/bus_port.h"
#include "hw/devices/devices.h"
#include "tb/boot/boot_counts.h"
#include "tb/engine/engine.h"

namespace pagewave {

class MemorySystem {
 public:
  MemorySystem(const HardwareConfig& config, Ram& ram, Devices& devices, const Timebase& clock,
               BootCounts& counts);

  BusPort::Served serve(const BusRequest& request, MemoryArbiter::Owner owner);

  // The latency of the hart's own access to RAM.
  Cycles time_reference(PhysicalAddress address, Access access, VirtualAddress vaddr) {
    return has_caches_ ? caches_.reference(address, access, vaddr) : data_latency_;
  }

  // A cache may take its set from the virtual address, which the port does not carry.
  void expect_access_to(VirtualAddress vaddr) { vaddr_ = vaddr; }
  // While it is free, the tracker's writes take a cycle, pass the caches by and count as nothing.
  void set_free(bool is_free) { is_free_ = is_free; }
  // Whether a device has been accessed since this was last asked.
  bool has_used_device() { return std::exchange(has_used_device_, false); }

  Ram& ram() { return ram_; }
  const CacheHierarchy& caches() const { return caches_; }

 private:
  Cycles time_walker(const BusRequest& request);
  Cycles time_tracker(const BusRequest& request);

  Ram& ram_;
  Devices& devices_;
  const Timebase& clock_;
  BootCounts& counts_;
  CacheHierarchy caches_;
  bool has_caches_;
  Cycles data_latency_;
  Cycles memory_latency_;

  VirtualAddress vaddr_{};
  bool is_free_ = false;
  bool has_used_device_ = false;
};

}  // namespace pagewave
