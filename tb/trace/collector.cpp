#include "tb/trace/collector.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"

namespace pagewave {

namespace {

constexpr std::uint64_t kLongestGap = low_bits(32);
// In fewer references than this, any pattern may be chance.
constexpr std::uint64_t kFewestToJudge = 5;

}  // namespace

Problem Collector::add_gap(std::uint64_t gap) {
  if (gap > kLongestGap - carried_gap_) {
    return "a gap can be at most 4294967295; in --columns, a time stamp is called time";
  }
  carried_gap_ += gap;
  return {};
}

Problem Collector::add(const ParsedAccess& access) {
  const std::optional<ProcessId> process = access.pid ? process_of(*access.pid) : ProcessId{};
  if (!process) return "a trace can have at most 256 processes; is this field really a pid?";

  if (const Problem problem = add_gap(access.gap); !problem.empty()) return problem;
  if (options_.no_fetch && access.access == Access::kFetch) {
    ++fetches_dropped_;
    return {};
  }
  batch_.push_back({VirtualAddress{access.address}, static_cast<std::uint32_t>(carried_gap_),
                    *process, access.access});
  carried_gap_ = 0;

  const std::uint64_t next_page = (access.address | low_bits(options_.offset_bits)) + 1;
  const bool splits = options_.split && next_page != 0 && access.size > next_page - access.address;
  note_size(splits ? next_page - access.address : access.size);
  if (splits) {
    batch_.push_back({VirtualAddress{next_page}, 0, *process, access.access});
    note_size(std::min(access.size - (next_page - access.address), bit(options_.offset_bits)));
    ++accesses_split_;
  }
  return {};
}

void Collector::note_size(std::uint64_t size) const {
  if (options_.sizes == nullptr) return;
  options_.sizes->resize(batch_.size(), 1);
  options_.sizes->back() = size;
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
  if (batch.empty() && references_ == 0) {
    throw InputError(fmt::format("{}: it has no references{}", trace_name,
                                 fetches_dropped_ > 0 ? " but fetches. Drop --no-fetch."
                                                      : ". See docs/traces.md for the formats."));
  }
  watch(batch);
  return !batch.empty();
}

void Collector::watch(const Batch& batch) {
  if (references_ == 0) previous_ = batch.front();
  references_ += batch.size();
  for (const Reference& next : batch) {
    if (!is_one_page_ && !gaps_never_fall_) return;
    is_one_page_ &= (raw(next.address) ^ raw(previous_.address)) >> options_.offset_bits == 0;
    gaps_never_fall_ &= next.gap >= previous_.gap;
    if (next.gap > previous_.gap) ++gap_rises_;
    previous_ = next;
  }
  // A trace with no gaps need not be watched to its end.
  if (references_ >= kBatchSize && previous_.gap == 0) gaps_never_fall_ = false;
}

void Collector::add_notes(TraceNotes& notes) const {
  notes.pids = pids_;
  if (is_one_page_ && references_ >= kFewestToJudge) {
    notes.remarks.push_back(
        fmt::format("all references are in one page of {} bytes; if that is wrong, name the fields "
                    "with --columns",
                    bit(options_.offset_bits)));
  }
  if (gaps_never_fall_ && gap_rises_ + 1 >= kFewestToJudge &&
      !has_field(options_.columns, TraceField::kTime)) {
    notes.remarks.emplace_back(
        "the gaps only rise; if they are time stamps, call that field time in --columns");
  }
  if (fetches_dropped_ > 0) {
    notes.remarks.push_back(fmt::format("instruction fetches left out: {}", fetches_dropped_));
  }
  if (accesses_split_ > 0) {
    notes.remarks.push_back(fmt::format("accesses split across two pages: {}", accesses_split_));
  }
}

}  // namespace pagewave
