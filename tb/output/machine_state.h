// Describes the frames and the TLB as they are now, for --steps and the pages' stepper.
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
  std::string page_name(const TlbEntry& entry) const;

  // In the radix in which the references were typed.
  // A binary one has `bits` digits.
  std::string number(std::uint64_t value, unsigned bits = 0) const;
  // What the user calls the frame, which a given start may decide.
  std::uint64_t frame_number(Frame frame) const;
  std::string frame_name(Frame frame) const;
  // False if the user gave only page numbers.
  bool has_addresses() const;

  struct FrameText {
    std::string page;   // empty if the frame is free
    std::string bits;   // "RM", "R-", "-M" or "--"
    std::string state;  // the policy's and the tracker's
  };
  FrameText frame(Frame frame) const;

  // "page > frame" for each slot, or empty.
  std::vector<std::string> tlb() const;

  const HardwareView& hardware() const { return hardware_; }
  bool has_tlb() const { return config_.tlb_entries > 0; }
  TlbConfig tlb_config() const { return hardware_for(config_).mmu.tlb; }

  std::size_t frames() const { return config_.os.frames; }
  std::vector<Frame> mapped_frames_by_page() const;

  struct MappedPage {
    ProcessId process;
    Page page;
    Frame frame;
    Usage usage;
  };
  // In order, and with those that share a frame.
  std::vector<MappedPage> mapped_pages() const;

  const RunConfig& config() const { return config_; }
  Memory& memory() const { return *hardware_.memory; }

 private:
  Usage usage_of(Frame frame, const FrameUse& use) const;
  FrameText shared_frame(Frame frame) const;
  std::string tracker_state(Frame frame) const;

  const RunConfig& config_;
  const Kernel& kernel_;
  HardwareView hardware_;
  std::vector<TraceNotes> traces_;
};

}  // namespace pagewave
