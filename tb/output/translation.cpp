#include "tb/output/translation.h"

#include <fmt/format.h>

#include <functional>
#include <utility>

#include "tb/output/steps.h"
#include "tb/output/walk_replay.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostListedPages = 2000;

struct TranslationColumn {
  std::string title;
  bool is_shown;
  std::function<std::string(const Translation&)> cell;
  std::string_view legend = {};
};

void append_word(std::string& text, const std::string& word) {
  if (!word.empty()) text += (text.empty() ? "" : " ") + word;
}

ProcessId process_of(const Translation& row) { return row.retirement.reference.process; }

std::string write_mark(const Translation& row) {
  return row.retirement.reference.access == Access::kStore ? "w" : "";
}

bool is_fetch(const Translation& row) { return row.retirement.reference.access == Access::kFetch; }

// Without a walker every miss traps, but it is a fault only if the OS finds no entry to write.
bool ends_in_fault(const Attempt& attempt, Pte last, RefillBy refill) {
  if (refill == RefillBy::kHardware) return attempt.response.fault;
  const Access access = attempt.reference.access;
  return !pte::is_well_formed(last) || !pte::permits(last, access, attempt.context) ||
         !(attempt.context.hardware_rm || pte::has_all(last, pte::usage_bits(access)));
}

// How the address splits.
std::vector<TranslationColumn> address_columns(const MachineState& state) {
  const MmuConfig mmu = hardware_for(state.config()).mmu;
  const std::uint64_t data_sets = mmu.tlb.sets;
  const std::uint64_t fetch_sets = mmu.itlb.value_or(mmu.tlb).sets;
  const auto sets = [=](const Translation& row) { return is_fetch(row) ? fetch_sets : data_sets; };
  const bool has_sets = data_sets > 1 || fetch_sets > 1;
  const bool has_addresses = state.has_addresses();
  const std::uint64_t page_bytes = state.config().os.geometry.page_bytes();
  using Row = const Translation&;
  return {
      {"#", true, [](Row row) { return std::to_string(row.retirement.index); }, "w is a write."},
      {"address", has_addresses,
       [&](Row row) {
         return state.number(raw(row.retirement.reference.address)) + write_mark(row);
       }},
      {"page", true,
       [&state, has_addresses](Row row) {
         return state.page_name(process_of(row), row.retirement.page) +
                (has_addresses ? "" : write_mark(row));
       }},
      {"side", mmu.itlb || state.config().caches[CacheLevel::kL1i].is_fitted(),
       [](Row row) { return is_fetch(row) ? "fetch" : "data"; }},
      {"tag", has_sets,
       [&state, sets](Row row) { return state.number(raw(row.retirement.page) / sets(row)); },
       "The page divided by the number of TLB sets gives the tag, and the remainder is the set."},
      {"set", has_sets,
       [&state, sets](Row row) { return state.number(raw(row.retirement.page) % sets(row)); }},
      {"offset", has_addresses, [&state, page_bytes](Row row) {
         return state.number(raw(row.retirement.reference.address) % page_bytes);
       }}};
}

// What the TLB, the walker and the OS made of it.
std::vector<TranslationColumn> outcome_columns(const MachineState& state) {
  const bool has_tlb = state.has_tlb();
  const bool sees_entries = has_tlb && state.hardware().tlb != nullptr;
  using Row = const Translation&;
  return {{"TLB", has_tlb, [](Row row) { return row.retirement.tlb_hit ? "hit" : "miss"; },
           sees_entries && state.tlb_config().sets == 1
               ? "The TLB has one set, so its tag is the whole page "
                 "number. A walk after a hit sets R or M."
               : "A walk after a TLB hit sets R or M."},
          {"L2 TLB", state.config().l2_tlb_entries > 0,
           [](Row row) {
             if (row.retirement.tlb_hit) return "";
             return row.retirement.l2_tlb_hit ? "hit" : "miss";
           }},
          {"PTEs read", true, [](Row row) { return row.walks; },
           "PTEs read gives each walk's index into each table, from the root down. A walk with ! "
           "ended in a fault, and the access then started again."},
          {"walk cache", state.config().walk_cache > 0,
           [](Row row) { return row.walks.empty() ? "" : std::to_string(row.walk_cache_hits); },
           "The walk cache answered so many of those reads."},
          {"result", true, [](Row row) { return std::string(outcome_name(row.retirement)); },
           "The result is a hit if the page was in memory."},
          {"victim", true, [](Row row) { return row.victims; },
           "The victim left memory; * means that it was written back."},
          {"TLB victim", sees_entries, [](Row row) { return row.tlb_victim; },
           "The TLB victim is the page whose valid entry was overwritten."},
          {"frame", true, [&](Row row) { return state.frame_name(row.retirement.frame); }},
          {"physical", state.has_addresses(), [&](Row row) {
             const Geometry& geometry = state.config().os.geometry;
             const Frame frame{state.frame_number(row.retirement.frame)};
             return state.number(raw(geometry.address_in(frame, row.retirement.reference.address)));
           }}};
}

std::vector<TranslationColumn> cache_columns(const MachineState& state) {
  std::vector<TranslationColumn> columns;
  for (const CacheLevel level : kCacheLevels) {
    const CacheConfig& cache = state.config().caches[level];
    const auto cell = [&state, &cache, level](const Translation& row) {
      const CacheOutcome outcome = row.retirement.caches.at(raw(level));
      const PhysicalAddress address = row.retirement.address;
      if (outcome == CacheOutcome::kNotAsked) return std::string();
      return fmt::format("{}/{}/{} {}", state.number(cache.tag_of(address)),
                         state.number(cache.set_of(address)),
                         state.number(cache.offset_of(address)), name_of(outcome));
    };
    columns.push_back(
        {std::string(name_of(level)), cache.is_fitted(), cell,
         level == CacheLevel::kL1
             ? "Each cache that was asked shows the tag/set/offset of the physical address."
             : ""});
  }
  return columns;
}

std::vector<TlbSlot> valid_slots(const TlbArray& array, std::uint32_t set, std::uint32_t ways) {
  std::vector<TlbSlot> slots;
  for (std::uint32_t slot = set * ways; slot < (set + 1) * ways; ++slot) {
    if (array.entry(TlbSlot{slot}).valid) slots.push_back(TlbSlot{slot});
  }
  return slots;
}

Figure figure_of_tlb(const MachineState& state, std::string_view name, const TlbArray& array) {
  const TlbConfig& config = array.config();
  Figure figure{
      fmt::format("The {} at the end", name), {{"set", "way", "tag", "page", "frame"}, {}}, ""};
  const bool is_lru = config.policy == TlbPolicy::kLru;
  const bool has_order = config.ways > 1 && (is_lru || config.policy == TlbPolicy::kFifo);
  for (std::uint32_t set = 0; set < config.sets; ++set) {
    const std::vector<TlbSlot> slots = valid_slots(array, set, config.ways);
    for (const TlbSlot slot : slots) {
      const TlbEntry& entry = array.entry(slot);
      Table::Row& row = figure.table.rows.emplace_back(
          Table::Row{state.number(set), std::to_string(raw(slot) % config.ways),
                     state.number(raw(entry.page) / config.sets), state.page_name(entry),
                     state.frame_name(Frame{pte::ppn(entry.pte)})});
      const auto is_no_later = [&](TlbSlot other) {
        return array.chooser().order(other) <= array.chooser().order(slot);
      };
      if (has_order)
        row.push_back(std::to_string(std::count_if(slots.begin(), slots.end(), is_no_later)));
    }
  }
  if (has_order) {
    figure.table.header.emplace_back(is_lru ? "LRU order" : "FIFO order");
    figure.legend =
        is_lru ? "In each set, 1 is the least recently used." : "In each set, 1 was filled first.";
  }
  if (figure.table.rows.size() < config.entries())
    append_word(figure.legend, "Every other entry is invalid.");
  return figure;
}

}  // namespace

void TranslationRecorder::on_attempt(const Attempt& attempt) {
  if (is_full()) return;
  Translation& translation = in_flight_[attempt.reference.process];
  if (attempt.tlb_victim.valid) translation.tlb_victim = state_.page_name(attempt.tlb_victim);
  if (!attempt.walked) return;
  translation.walk_cache_hits += attempt.walk_cache_hits;
  std::string walk;
  const std::vector<PteRead> reads =
      replay_walk(state_.config().os.geometry, state_.memory(), attempt.context,
                  attempt.reference.address, attempt.reference.access);
  for (const PteRead& read : reads) {
    if (!walk.empty()) walk += '/';
    // One digit reads the same in either radix, and this column is the widest.
    walk += read.index < 10 ? std::to_string(read.index) : state_.number(read.index);
  }
  append_word(
      translation.walks,
      walk + (ends_in_fault(attempt, reads.back().entry, state_.config().refill) ? "!" : ""));
}

void TranslationRecorder::on_eviction(const Eviction& eviction) {
  if (is_full()) return;
  // One that no fault asked for goes in the row of the reference that comes next.
  append_word(eviction.wanted_by ? in_flight_[*eviction.wanted_by].victims : unclaimed_victims_,
              state_.page_name(eviction.process, eviction.page) + (eviction.modified ? "*" : ""));
}

void TranslationRecorder::on_retire(const Retirement& retirement) {
  was_cut_short_ = is_full();
  if (was_cut_short_) return;
  Translation& row =
      translations_.emplace_back(std::exchange(in_flight_[retirement.reference.process], {}));
  row.retirement = retirement;
  append_word(row.victims, std::exchange(unclaimed_victims_, {}));
}

Figure TranslationRecorder::references() const {
  if (translations_.empty()) return {"", {}, std::string(kNoSteps)};
  Figure figure;
  figure.table.rows.resize(translations_.size());
  for (const auto columns_of : {address_columns, outcome_columns, cache_columns}) {
    for (const TranslationColumn& column : columns_of(state_)) {
      if (!column.is_shown) continue;
      figure.table.header.emplace_back(column.title);
      for (std::size_t row = 0; row < translations_.size(); ++row)
        figure.table.rows[row].push_back(column.cell(translations_[row]));
      append_word(figure.legend, std::string(column.legend));
    }
  }
  if (was_cut_short_) append_word(figure.legend, only_the_first(translations_.size()));
  return figure;
}

std::vector<Figure> TranslationRecorder::figures() const {
  std::vector<Figure> figures{references()};
  if (state_.has_tlb() && state_.hardware().tlb != nullptr) figures.push_back(tlb_figure(state_));
  const HardwareView& hardware = state_.hardware();
  if (hardware.itlb != nullptr)
    figures.push_back(figure_of_tlb(state_, "instruction TLB", *hardware.itlb));
  if (hardware.l2_tlb != nullptr)
    figures.push_back(figure_of_tlb(state_, "second-level TLB", *hardware.l2_tlb));
  figures.push_back(page_table_figure(state_));
  return figures;
}

Figure tlb_figure(const MachineState& state) {
  return figure_of_tlb(state, "TLB", *state.hardware().tlb);
}

Figure page_table_figure(const MachineState& state) {
  Figure figure{"The page table at the end",
                {{"page", "frame", "R", "M"}, {}},
                "Every other page is invalid."};
  const std::vector<Frame> frames = state.mapped_frames_by_page();
  for (const Frame frame : frames) {
    if (figure.table.rows.size() == kMostListedPages) {
      figure.legend = fmt::format("These are the first of {} valid pages.", frames.size());
      break;
    }
    const MachineState::FrameText text = state.frame(frame);
    figure.table.rows.push_back({text.page, state.frame_name(frame),
                                 text.bits.front() == 'R' ? "1" : "0",
                                 text.bits.back() == 'M' ? "1" : "0"});
  }
  return figure;
}

}  // namespace pagewave
