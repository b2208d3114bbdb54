#include "tb/output/machine_state.h"

#include <fmt/format.h>

#include <algorithm>

namespace pagewave {
namespace {

std::string in_radix_of(const TraceNotes& notes, std::uint64_t value) {
  return notes.radix == Radix::kHex ? fmt::format("{:#x}", value) : std::to_string(value);
}

}  // namespace

MachineState::MachineState(const RunConfig& config, const Kernel& kernel, HardwareView hardware,
                           std::vector<TraceNotes> traces)
    : config_(config), kernel_(kernel), hardware_(hardware), traces_(std::move(traces)) {}

std::string MachineState::page_name(ProcessId process, Page page) const {
  const TraceNotes& notes = traces_.size() > 1 ? traces_.at(raw(process)) : traces_.front();
  std::string name = in_radix_of(notes, raw(page));
  if (notes.pages_are_letters) name = std::string(1, static_cast<char>('A' + raw(page)));
  if (!notes.pids.empty()) return fmt::format("p{}:{}", notes.pids.at(raw(process)), name);
  return traces_.size() > 1 ? fmt::format("p{}:{}", raw(process), name) : name;
}

std::string MachineState::page_name(const TlbEntry& entry) const {
  const FrameUse& use = kernel_.pager().frames()[Frame{pte::ppn(entry.pte)}];
  return page_name(use.owner != nullptr ? use.owner->id : ProcessId{}, entry.page);
}

std::string MachineState::number(std::uint64_t value) const {
  return in_radix_of(traces_.front(), value);
}

std::uint64_t MachineState::frame_number(Frame frame) const {
  return config_.os.start.number_of(frame);
}

bool MachineState::has_addresses() const {
  return std::any_of(traces_.begin(), traces_.end(),
                     [](const TraceNotes& notes) { return notes.has_addresses(); });
}

std::vector<Frame> MachineState::mapped_frames_by_page() const {
  const FrameTable& uses = kernel_.pager().frames();
  std::vector<Frame> mapped;
  for (const Frame frame : FrameSet::all(frames())) {
    if (uses[frame].owner != nullptr &&
        PageEntry(memory().read(uses[frame].entry)).place() == PageEntry::Place::kMapped) {
      mapped.push_back(frame);
    }
  }
  std::sort(mapped.begin(), mapped.end(), [&](Frame left, Frame right) {
    return std::pair(uses[left].owner->id, uses[left].page) <
           std::pair(uses[right].owner->id, uses[right].page);
  });
  return mapped;
}

MachineState::FrameText MachineState::frame(Frame frame) const {
  const FrameUse& use = kernel_.pager().frames()[frame];
  if (use.owner == nullptr) return {};
  const std::string page = page_name(use.owner->id, use.page);
  const PageEntry entry(hardware_.memory->read(use.entry));
  if (entry.place() != PageEntry::Place::kMapped) return {"(" + page + ")", "", ""};

  Usage usage = entry.usage(config_.os.rm);
  const Tracker* tracker = hardware_.tracker;
  if (tracker != nullptr && tracker_info(tracker->config().spec.kind).has_reference_flop)
    usage.referenced = tracker->value(frame) >> tracker->config().spec.bits != 0;
  return {page,
          {usage.referenced ? 'R' : '-', usage.modified ? 'M' : '-'},
          tracker_state(frame) + kernel_.pager().replacement().describe(frame)};
}

std::string MachineState::tracker_state(Frame frame) const {
  if (hardware_.tracker == nullptr) return {};
  const PhysicalAddress stamps = memory_map(config_.os.geometry, frames()).stamps;
  return hardware_.tracker->describe(frame,
                                     hardware_.memory->read(stamps + raw(frame) * kStampBytes));
}

std::vector<std::string> MachineState::tlb() const {
  std::vector<std::string> slots;
  if (hardware_.tlb == nullptr) return slots;
  for (const TlbEntry& entry : hardware_.tlb->entries()) {
    const Frame frame{pte::ppn(entry.pte)};
    slots.push_back(entry.valid ? fmt::format("{} > {}", this->frame(frame).page, frame_name(frame))
                                : "");
  }
  return slots;
}

}  // namespace pagewave
