// Describes the frames and the TLB as they are now, for --steps and the report's step-through.
#pragma once

#include "sw/kernel/kernel.h"
#include "tb/config/run_config.h"

namespace pagewave {

class MachineState {
 public:
  // `hardware` must include the model's TLB and tracker.
  MachineState(const RunConfig& config, const Kernel& kernel, HardwareView hardware,
               std::vector<TraceNotes> traces);

  // As the user wrote it: a letter, a decimal page number or a hex one; after its process, if
  // there are several.
  std::string page_name(ProcessId process, Page page) const;

  struct FrameText {
    std::string page;   // empty if the frame is free
    std::string bits;   // "RM", "R-", "-M" or "--"
    std::string state;  // the policy's and the tracker's
  };
  FrameText frame(Frame frame) const;

  // "page > frame" for each slot, or empty.
  std::vector<std::string> tlb() const;

  std::size_t frames() const { return config_.os.frames; }

 private:
  std::string tracker_state(Frame frame) const;

  const RunConfig& config_;
  const Kernel& kernel_;
  HardwareView hardware_;
  std::vector<TraceNotes> traces_;
};

}  // namespace pagewave
