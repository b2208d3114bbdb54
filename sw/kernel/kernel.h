// The OS: one method for each way that the CPU enters it.
#pragma once

#include "sw/policy/tracker_driver.h"
#include "sw/vm/eviction.h"
#include "sw/vm/frame_table.h"
#include "sw/vm/page_tables.h"

namespace pagewave {

enum class FaultOutcome : std::uint8_t {
  kRestart,  // mended; try the access again
  kBlocked,  // the page is on its way
};

class Kernel {
 public:
  Kernel(const OsConfig& config, Machine& machine, Oracle* oracle, EvictionListener& listener);

  void boot();

  FaultOutcome handle_fault(VirtualAddress address, Access access, VirtualTime now);
  void handle_disk_interrupt();
  void handle_tick(VirtualTime tick_time);

  // For --r-on-load 0, once the access that faulted has retired.
  void forget_reference(Frame frame);

  const Process& process() const { return process_; }
  const FrameTable& frames() const { return frames_; }
  const Policy& policy() const { return *policy_; }

 private:
  Frame obtain_frame();

  const OsConfig& config_;
  Machine& machine_;
  EvictionListener& listener_;
  PageTables tables_;
  FrameTable frames_;
  TrackerDriver tracker_;
  std::unique_ptr<Policy> policy_;
  Process process_;
  FrameSet resident_;
  Frame incoming_{};
};

}  // namespace pagewave
