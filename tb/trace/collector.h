// Turns the accesses that a parser finds into references: --no-fetch, --split and process ids.
#pragma once

#include <optional>
#include <unordered_map>

#include "tb/trace/trace.h"

namespace pagewave {

struct ParsedAccess {
  std::uint64_t address = 0;
  Access access = Access::kLoad;
  std::uint64_t size = 1;
  std::uint64_t gap = 0;
  std::optional<std::uint64_t> pid = std::nullopt;
};

// What is wrong with a line. Empty if nothing is.
using Problem = std::string_view;

class Collector {
 public:
  explicit Collector(TraceOptions options) : options_(std::move(options)) {}

  Problem add(const ParsedAccess& access);
  Problem add_all(const std::vector<ParsedAccess>& accesses);
  // A page too wide for an address is an id, and starts renumber_pages.
  Problem add_page(std::uint64_t page, ParsedAccess access);
  // From now on, pages are numbered in order of first use. Those handed over keep their numbers.
  void renumber_pages();
  // Time that passes before the next reference.
  Problem add_gap(std::uint64_t gap);
  // The same, but it may be longer than a reference's gap.
  Problem add_pause(std::uint64_t time);

  Problem start_process(std::uint64_t pid) const;
  // If its pid comes again, that is another process.
  void stop_process(std::uint64_t pid);

  void add_mark(const Reference& mark);
  // Whether the batch is long enough, or --limit has been reached.
  bool is_full() const {
    return batch_.size() >= kBatchSize || references_ + batch_.size() - marks_ >= options_.length();
  }

  // For parsers with a short cut for plain loads and stores.
  Batch& batch() { return batch_; }

  // Swaps the references so far into `batch`. At the end of a trace that gave none, it throws.
  bool hand_over(Batch& batch, std::string_view trace_name);

  void add_notes(TraceNotes& notes) const;

 private:
  std::optional<ProcessId> process_of(std::uint64_t pid);
  Problem add_pieces(const ParsedAccess& access, ProcessId process);
  std::uint64_t number_for(std::uint64_t id);
  void note_size(std::uint64_t size) const;
  // Looks for the signs of a misread file.
  void watch(const Batch& batch);

  TraceOptions options_;
  Batch batch_;
  std::vector<std::uint64_t> pids_;
  std::unordered_map<std::uint64_t, ProcessId> running_;       // by pid
  std::unordered_map<std::uint64_t, std::uint64_t> page_ids_;  // and their new numbers
  bool renumbers_ = false;
  std::uint64_t first_free_page_ = 0;     // above all that were handed over with their own numbers
  std::uint64_t page_after_highest_ = 0;  // likewise, but with the batch in hand
  std::uint64_t carried_gap_ = 0;         // of pauses, and of fetches that were left out
  std::uint64_t fetches_dropped_ = 0;
  std::uint64_t accesses_split_ = 0;
  std::uint64_t references_ = 0;  // that were handed over
  std::uint64_t marks_ = 0;       // in the batch in hand
  Reference previous_;
  bool is_one_page_ = true;
  bool gaps_never_fall_ = true;
  std::uint64_t gap_rises_ = 0;
};

}  // namespace pagewave
