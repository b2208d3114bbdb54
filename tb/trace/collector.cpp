#include "tb/trace/collector.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"
#include "sw/vm/limits.h"

namespace pagewave {

namespace {

constexpr std::uint64_t kLongestGap = low_bits(32);
constexpr std::uint64_t kLongestPause = bit(50);
constexpr std::uint64_t kMostPieces = bit(22);
// In fewer references than this, any pattern may be chance.
constexpr std::uint64_t kFewestToJudge = 5;

}  // namespace

Problem Collector::add_gap(std::uint64_t gap) {
  if (gap > kLongestGap) {
    return "a gap can be at most 4294967295; in --columns, a time stamp is called time";
  }
  return add_pause(gap);
}

Problem Collector::add_pause(std::uint64_t time) {
  if (time > kLongestPause - carried_gap_) return "time can rise by at most 2^50 at once";
  carried_gap_ += time;
  return {};
}

Problem Collector::add(const ParsedAccess& access) {
  const std::optional<ProcessId> process = access.pid ? process_of(*access.pid) : ProcessId{};
  if (!process) {
    return "a trace can have at most 256 processes, each STOP making a new one; is this field "
           "really a pid?";
  }
  if (const Problem problem = add_gap(access.gap); !problem.empty()) return problem;
  if (options_.no_fetch && access.access == Access::kFetch) {
    ++fetches_dropped_;
    return {};
  }
  for (; carried_gap_ > kLongestGap; carried_gap_ -= kLongestGap)
    add_mark(marker(Mark::kPause, *process, static_cast<std::uint32_t>(kLongestGap)));
  batch_.push_back({VirtualAddress{access.address}, static_cast<std::uint32_t>(carried_gap_),
                    *process, access.access});
  carried_gap_ = 0;
  if (options_.split) return add_pieces(access, *process);
  note_size(access.size);
  return {};
}

Problem Collector::add_all(const std::vector<ParsedAccess>& accesses) {
  for (const ParsedAccess& access : accesses) {
    if (const Problem problem = add(access); !problem.empty()) return problem;
  }
  return {};
}

// The first piece is in the batch already.
Problem Collector::add_pieces(const ParsedAccess& access, ProcessId process) {
  unsigned bits = options_.offset_bits;
  if (const auto& lines = options_.split_lines)
    bits = access.access == Access::kFetch ? lines->fetch : lines->data;
  if (access.size >> bits > kMostPieces) {
    batch_.pop_back();
    return "--split cuts an access into at most 4194304 pieces; is this field really a size?";
  }
  std::uint64_t next = (access.address | low_bits(bits)) + 1;
  std::uint64_t left = access.size - std::min(access.size, next - access.address);
  note_size(access.size - left);
  if (left > 0 && next != 0) ++accesses_split_;
  for (; left > 0 && next != 0; next += bit(bits)) {
    const std::uint64_t piece = std::min(left, bit(bits));
    batch_.push_back({VirtualAddress{next}, 0, process, access.access});
    note_size(piece);
    left -= piece;
  }
  return {};
}

void Collector::add_mark(const Reference& mark) {
  batch_.push_back(mark);
  ++marks_;
}

void Collector::note_size(std::uint64_t size) const {
  if (options_.sizes == nullptr) return;
  options_.sizes->resize(batch_.size(), 1);
  options_.sizes->back() = size;
}

Problem Collector::add_page(std::uint64_t page, ParsedAccess access) {
  if (page > low_bits(64 - options_.offset_bits)) renumber_pages();
  if (renumbers_) {
    page = number_for(page);
    if (page > low_bits(64 - options_.offset_bits))
      return "this page lies beyond a 64-bit address, and no number is left to give it";
  } else {
    page_after_highest_ = std::max(page_after_highest_, page + 1);
  }
  access.address = page << options_.offset_bits;
  return add(access);
}

void Collector::renumber_pages() {
  if (std::exchange(renumbers_, true)) return;
  for (Reference& reference : batch_) {
    if (reference.is_tick) continue;
    const std::uint64_t page = number_for(raw(reference.address) >> options_.offset_bits);
    reference.address = VirtualAddress{page << options_.offset_bits};
  }
}

std::uint64_t Collector::number_for(std::uint64_t id) {
  if (id < first_free_page_) return id;
  const std::uint64_t number =
      page_ids_.try_emplace(id, first_free_page_ + page_ids_.size()).first->second;
  require_few_pages(page_ids_.size());
  return number;
}

std::optional<ProcessId> Collector::process_of(std::uint64_t pid) {
  if (const auto known = running_.find(pid); known != running_.end()) return known->second;
  if (pids_.size() == kMostProcesses) return std::nullopt;
  pids_.push_back(pid);
  return running_[pid] = ProcessId{static_cast<std::uint16_t>(pids_.size() - 1)};
}

// A process is numbered at its first reference, so one that makes none does not exist.
Problem Collector::start_process(std::uint64_t pid) const {
  return running_.count(pid) == 0 ? "" : "this process is running already, so a STOP is missing";
}

void Collector::stop_process(std::uint64_t pid) {
  if (const auto stopped = running_.extract(pid)) add_mark(marker(Mark::kExit, stopped.mapped()));
}

bool Collector::hand_over(Batch& batch, std::string_view trace_name) {
  batch.clear();
  batch.swap(batch_);
  if (!renumbers_) first_free_page_ = page_after_highest_;
  if (batch.empty() && references_ == 0) {
    throw InputError(fmt::format("{}: it has no references{}", trace_name,
                                 fetches_dropped_ > 0 ? " but fetches. Drop --no-fetch."
                                                      : ". See docs/traces.md for the formats."));
  }
  watch(batch);
  return !batch.empty();
}

void Collector::watch(const Batch& batch) {
  const auto first =
      std::find_if(batch.begin(), batch.end(), [](auto& each) { return !each.is_tick; });
  if (references_ == 0 && first != batch.end()) previous_ = *first;
  references_ += batch.size() - std::exchange(marks_, 0);
  for (const Reference& next : batch) {
    if (next.is_tick) continue;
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
    notes.remarks.push_back(fmt::format("accesses split across {}: {}",
                                        options_.split_lines ? "lines" : "pages", accesses_split_));
  }
  if (renumbers_) {
    notes.remarks.push_back(fmt::format(
        "ids too wide for an address were renumbered in order of first use, from page {}",
        first_free_page_));
  }
}

}  // namespace pagewave
