#include "tb/trace/collector.h"

#include <fmt/core.h>

#include <algorithm>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"

namespace pagewave {

Problem Collector::add(const ParsedAccess& access) {
  constexpr std::uint64_t kLongestGap = low_bits(32);
  if (access.gap > kLongestGap - carried_gap_) return "a gap can be at most 4294967295";
  const std::optional<ProcessId> process = access.pid ? process_of(*access.pid) : ProcessId{};
  if (!process) return "a trace can have at most 256 processes; is this field really a pid?";

  carried_gap_ += access.gap;
  if (options_.no_fetch && access.access == Access::kFetch) {
    ++fetches_dropped_;
    return {};
  }
  batch_.push_back({VirtualAddress{access.address}, static_cast<std::uint32_t>(carried_gap_),
                    *process, access.access});
  carried_gap_ = 0;

  const std::uint64_t next_page = (access.address | low_bits(options_.offset_bits)) + 1;
  if (options_.split && next_page != 0 && access.size > next_page - access.address) {
    batch_.push_back({VirtualAddress{next_page}, 0, *process, access.access});
    ++accesses_split_;
  }
  return {};
}

Problem Collector::add_page(std::uint64_t page, ParsedAccess access) {
  if (page > low_bits(64 - options_.offset_bits)) {
    return "this page lies beyond a 64-bit address; if it is an address, use --format addresses";
  }
  access.address = page << options_.offset_bits;
  return add(access);
}

std::optional<ProcessId> Collector::process_of(std::uint64_t pid) {
  const auto index =
      static_cast<std::size_t>(std::find(pids_.begin(), pids_.end(), pid) - pids_.begin());
  if (index == kMostProcesses) return std::nullopt;
  if (index == pids_.size()) pids_.push_back(pid);
  return ProcessId{static_cast<std::uint16_t>(index)};
}

bool Collector::hand_over(Batch& batch, std::string_view trace_name) {
  batch.clear();
  batch.swap(batch_);
  if (batch.empty() && !has_handed_over_) {
    throw InputError(fmt::format("{}: it has no references{}", trace_name,
                                 fetches_dropped_ > 0 ? " but fetches. Drop --no-fetch."
                                                      : ". See docs/traces.md for the formats."));
  }
  has_handed_over_ = true;
  return !batch.empty();
}

void Collector::add_notes(TraceNotes& notes) const {
  notes.pids = pids_;
  if (fetches_dropped_ > 0) {
    notes.remarks.push_back(fmt::format("instruction fetches left out: {}", fetches_dropped_));
  }
  if (accesses_split_ > 0) {
    notes.remarks.push_back(fmt::format("accesses split across two pages: {}", accesses_split_));
  }
}

}  // namespace pagewave
