#include "tb/report/access_story.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/memory/given_tables.h"
#include "tb/output/steps.h"

namespace pagewave {
namespace {

std::ptrdiff_t filled_rows(const Panel& panel) {
  return std::count_if(panel.table.rows.begin(), panel.table.rows.end(),
                       [](const Table::Row& row) { return !row.back().empty(); });
}

// Tells one access, a stage at a time.
class Storyteller {
 public:
  Storyteller(const MachineState& state, const AccessRecord& record)
      : state_(state),
        config_(state.config()),
        record_(record),
        done_(record.retirement),
        page_(state.page_name(done_.reference.process, done_.page)) {}

  std::vector<Stage> tell() {
    tell_victims(0, done_.issued);
    tell_request();
    for (std::size_t index = 0; index < record_.lookups.size(); ++index) {
      const Lookup& lookup = record_.lookups[index];
      const Lookup* next = index + 1 < record_.lookups.size() ? &lookup + 1 : nullptr;
      const Cycles until = next != nullptr ? next->began : last_cycle();
      const bool takes_os_entry = !has_walker() && index > 0 && !lookup.attempt.response.fault;
      if (!takes_os_entry) tell_tlbs(lookup, index > 0);
      tell_walk(lookup, until);
      if (!lookup.attempt.response.fault) tell_refill(lookup, takes_os_entry);
      if (next != nullptr) tell_trap(lookup, *next);
      tell_victims(index + 1, until);
      if (next != nullptr && is_absent(lookup)) tell_arrival(lookup, *next);
    }
    if (done_.refusal != Refusal::kNone) {
      tell_refusal();
    } else {
      tell_data();
    }
    return std::move(stages_);
  }

 private:
  bool has_walker() const { return config_.refill == RefillBy::kHardware; }
  bool is_absent(const Lookup& lookup) const {
    return lookup.attempt.response.fault && !lookup.reads.empty() &&
           (lookup.reads.back().level > 0 ||
            PageEntry(raw(lookup.reads.back().entry)).place() != PageEntry::Place::kMapped);
  }
  Cycles last_cycle() const { return std::max(done_.issued + 1, done_.retired) - 1; }
  std::string frame() const { return state_.number(done_.frame_number, config_.frame_bits()); }
  static Panels only(const Panels& panels, const std::string& part) {
    const auto found = panels.find(part);
    return found != panels.end() ? Panels{*found} : Panels{};
  }

  void tell_request() {
    const Reference& reference = done_.reference;
    const char* verb = std::array{"reads", "writes", "fetches"}.at(raw(reference.access));
    const std::string address = state_.number(raw(reference.address));
    if (config_.physical) {
      stages_.push_back({"physical",
                         fmt::format("The CPU {} physical address {}.", verb, address),
                         done_.issued,
                         "",
                         {}});
      return;
    }
    const std::string offset =
        state_.number(raw(reference.address) % config_.os.geometry.page_bytes(),
                      config_.os.geometry.offset_bits());
    Panels panels = record_.lookups.empty() ? record_.at_end : record_.lookups.front().before;
    panels["table"] = walk_panel(state_, {}, 0);
    stages_.push_back({"address",
                       state_.has_addresses()
                           ? fmt::format("The CPU {} address {}, which is offset {} in page {}.",
                                         verb, address, offset, page_)
                           : fmt::format("The CPU {} page {}.", verb, page_),
                       done_.issued, "", std::move(panels)});
  }

  // "The TLB searches set 1 for page 7"
  std::string search_in(std::string_view name, const TlbArray& tlb) const {
    const std::uint32_t sets = tlb.config().sets;
    if (sets == 1) return fmt::format("{} compares page {} with all its entries", name, page_);
    return fmt::format("{} searches set {} for tag {}", name,
                       state_.number(raw(done_.page) % sets, ceil_log2(sets)),
                       state_.number(raw(done_.page) / sets));
  }

  void tell_first_level(bool hit, bool is_restart, Cycles cycle, const Panels& panels) {
    const TlbArray* tlb = state_.hardware().tlb_for(done_.reference.access);
    const std::string name =
        fmt::format("{} {}", is_restart ? "The access starts again: the" : "The",
                    tlb == state_.hardware().itlb ? "instruction TLB" : "TLB");
    stages_.push_back({"tlb",
                       fmt::format("{}, and {}.", search_in(name, *tlb), hit ? "hits" : "misses"),
                       cycle, "", only(panels, "tlb"), hit ? "hit" : "miss"});
    if (is_restart) stages_.back().changes["table"] = walk_panel(state_, {}, 0);
  }

  void tell_tlbs(const Lookup& lookup, bool is_restart) {
    const bool hit = lookup.attempt.response.hit;
    if (state_.has_tlb()) tell_first_level(hit, is_restart, lookup.began, lookup.before);
    if (hit || state_.hardware().l2_tlb == nullptr) return;
    stages_.push_back(
        {"l2_tlb",
         fmt::format("{}, and {}.", search_in("The second-level TLB", *state_.hardware().l2_tlb),
                     lookup.l2_tlb_hit ? "hits" : "misses"),
         lookup.ended, "l2_tlb", only(lookup.before, "l2_tlb"),
         lookup.l2_tlb_hit ? "hit" : "miss"});
  }

  void tell_walk(const Lookup& lookup, Cycles until) {
    if (lookup.reads.empty()) return;
    const Geometry& geometry = config_.os.geometry;
    const std::vector<WalkRow> rows = config_.has_given_tables ? walk_rows(state_, *done_.given)
                                                               : walk_rows(state_, lookup.reads);
    if (lookup.attempt.response.hit) {
      stages_.push_back({"tlb",
                         "The entry lacks the R or M bit that this access needs, so the page table "
                         "must be visited.",
                         lookup.began, "", only(lookup.before, "tlb"), "hit"});
    }
    if (!has_walker()) {
      stages_.push_back({"table",
                         "This machine has no walker, so the CPU traps to the OS.",
                         lookup.ended,
                         "",
                         {},
                         "trap"});
    }
    for (std::size_t index = 0; index < rows.size(); ++index) {
      const WalkRow& row = rows[index];
      std::string table = table_name(geometry, row.level);
      // An exercise's own tables count their levels from the root.
      if (geometry.levels() > 1 && !config_.has_given_tables)
        table += fmt::format(" (level {})", row.level);
      if (index < lookup.attempt.walk_cache_hits) table += " from its cache";
      stages_.push_back({"table",
                         fmt::format("{} reads entry {} of the {}, which {} {}.",
                                     has_walker() ? "The walker" : "The OS", row.index, table,
                                     row.holds == kNotValid ? "is" : "points to", row.holds),
                         has_walker() ? lookup.ended : until,
                         has_walker() ? fmt::format("walk {}", row.level) : "os_refill",
                         {{"table", walk_panel(state_, rows, index + 1)}},
                         "read",
                         geometry.levels() == 1 ? "page" : fmt::format("index {}", index + 1)});
    }
    if (lookup.marked) tell_mark(lookup, walk_panel(state_, rows, rows.size()));
  }

  void tell_mark(const Lookup& lookup, Panel walk) {
    const bool is_store = done_.reference.access == Access::kStore;
    const char* bit = is_store ? "M" : "R";
    Panels changes = only(lookup.after, "frames");
    changes["table"] = std::move(walk);
    stages_.push_back(
        {"table",
         fmt::format("The walker writes that PTE back with {} set, since the page is being {}.",
                     bit, is_store ? "written" : "used"),
         lookup.ended, "mark", std::move(changes), fmt::format("set {}", bit)});
  }

  void tell_refill(const Lookup& lookup, bool takes_os_entry) {
    if (!state_.has_tlb() || (lookup.attempt.response.hit && !takes_os_entry)) return;
    const TlbEntry& victim = lookup.attempt.tlb_victim;
    std::string sentence =
        takes_os_entry ? "The access starts again, and the TLB takes the OS's entry for page "
                       : "The TLB keeps the translation of page ";
    sentence += page_;
    if (victim.valid) sentence += ", in place of page " + state_.page_name(victim);
    stages_.push_back({"tlb", sentence + ".", lookup.ended - 1,
                       takes_os_entry ? "tlb_lookup" : "refill", lookup.after, "new"});
  }

  void tell_trap(const Lookup& lookup, const Lookup& next) {
    const bool is_refill = !has_walker() && !is_absent(lookup) && !next.attempt.response.fault;
    if (is_refill) {
      stages_.push_back({"table",
                         "The OS sets any R or M bit that the PTE lacks, and writes it to the TLB.",
                         next.began, "os_refill", only(next.before, "frames"), "refill"});
      return;
    }
    std::string sentence = "The OS keeps R and M itself here, so the CPU traps to have them set.";
    if (is_absent(lookup)) {
      sentence = fmt::format(
          "Page {} is not {} fault, which the OS must handle.", page_,
          done_.page_fault ? "in memory, so this is a page" : "mapped, so this is a soft");
    }
    Panel frames = lookup.after.at("frames");
    frames.found.reset();
    stages_.push_back({"frames",
                       sentence,
                       has_walker() ? lookup.ended : next.began,
                       has_walker() ? "" : "os_fault",
                       {{"frames", std::move(frames)}},
                       is_absent(lookup) && done_.page_fault ? "page fault" : "soft fault"});
  }

  void tell_sweep(const Panel& before, const Departed& departed) {
    Panel after = departed.frames;
    after.found.reset();
    for (std::size_t row = 0; row < std::min(before.table.rows.size(), after.table.rows.size());
         ++row) {
      const Table::Row& was = before.table.rows[row];
      const Table::Row& is = after.table.rows[row];
      if (was[kFramePageColumn] == is[kFramePageColumn] && was[kFrameRColumn] == "1" &&
          is[kFrameRColumn] == "0")
        after.searched.push_back(row);
    }
    if (after.searched.empty()) return;
    stages_.push_back({"frames",
                       "The OS looks for a victim, and clears R in the pages that it passes over.",
                       departed.cycle,
                       "os_victim",
                       {{"frames", std::move(after)}},
                       "clear R"});
  }

  void tell_victims(std::size_t lookups_before, Cycles until) {
    bool is_first = lookups_before > 0;
    for (const Departed& departed : record_.victims) {
      if (departed.lookups_before != lookups_before) continue;
      if (std::exchange(is_first, false))
        tell_sweep(record_.lookups[lookups_before - 1].after.at("frames"), departed);
      const Eviction& eviction = departed.eviction;
      const std::string page = state_.page_name(eviction.process, eviction.page);
      const Panels frames{{"frames", departed.frames}};
      stages_.push_back({"frames",
                         fmt::format("The victim is page {}, in frame {}: {}{}.", page,
                                     state_.frame_name(eviction.choice.victim), eviction.choice.why,
                                     eviction.choice.tie ? " (a tie)" : ""),
                         std::min(departed.cycle, until), lookups_before > 0 ? "os_victim" : "",
                         frames, "victim"});
      if (!eviction.modified) continue;
      stages_.push_back({"frames",
                         fmt::format("Page {} has M set, so it is written back to the disk.", page),
                         std::min(departed.cycle, until), "", frames, "write back"});
    }
  }

  // What else the OS did before the page came.
  void tell_housekeeping(const Lookup& lookup, const Lookup& next) {
    const auto written = std::count_if(record_.victims.begin(), record_.victims.end(),
                                       [](const Departed& each) { return each.eviction.modified; });
    const Cycles cycle = stages_.back().cycle;
    if (record_.disk_writes > static_cast<std::size_t>(written)) {
      stages_.push_back({"frames",
                         "The OS also starts to write modified pages, so that they will be clean.",
                         cycle,
                         stages_.back().lane,
                         {},
                         "clean"});
    }
    // Another process may have run since, and changed the TLB in other ways.
    if (!state_.has_tlb() || record_.victims.empty() ||
        filled_rows(next.before.at("tlb")) >= filled_rows(lookup.after.at("tlb")))
      return;
    Panel tlb = next.before.at("tlb");
    tlb.searched.clear();
    stages_.push_back({"tlb",
                       "The OS fences the TLB, which forgets each page whose PTE has changed.",
                       cycle,
                       stages_.back().lane,
                       {{"tlb", std::move(tlb)}},
                       "fence"});
  }

  void tell_arrival(const Lookup& lookup, const Lookup& next) {
    if (is_absent(next)) {
      stages_.push_back(
          {"frames",
           fmt::format("The process waits, and page {} is not in memory when it runs again.",
                       page_),
           next.began, "", next.before, "wait"});
      stages_.back().changes["frames"].found.reset();
      return;
    }
    tell_housekeeping(lookup, next);
    const bool is_read = done_.page_fault && !record_.was_zeroed;
    const char* sentence = "The OS finds page {0} in frame {1}, and maps it.";
    if (is_read) sentence = "The disk reads page {0} into frame {1}, and the OS maps it.";
    if (record_.was_zeroed)
      sentence = "The OS fills frame {1} with zeros for page {0}, and maps it.";
    stages_.push_back({"frames", fmt::format(fmt::runtime(sentence), page_, frame()), next.began,
                       is_read ? "disk_wait" : "os_fault", next.before, "new"});
    Panel& frames = stages_.back().changes["frames"];
    frames.found = row_of_frame(state_, frames, done_.frame);
  }

  void tell_refusal() {
    if (record_.lookups.empty()) tell_first_level(true, false, done_.issued, record_.at_end);
    const bool is_invalid = done_.refusal == Refusal::kInvalid;
    stages_.push_back({record_.lookups.empty() ? "tlb" : "table",
                       is_invalid
                           ? fmt::format("Page {} is invalid, so the access is refused.", page_)
                           : fmt::format("Page {} gives {}, so the access is refused.", page_,
                                         failed_check(done_)),
                       last_cycle(),
                       "trap",
                       {},
                       std::string(name_of(done_.refusal))});
  }

  void tell_data() {
    if (!config_.physical) {
      std::string sentence = fmt::format("The access goes to frame {}", frame());
      if (state_.has_addresses()) {
        sentence = fmt::format("Frame {} and the offset make physical address {}", frame(),
                               state_.number(raw(done_.address)));
      }
      if (done_.given != nullptr && done_.given->value)
        sentence += fmt::format(", which holds the byte {:#04x}", done_.given->value.value_or(0));
      stages_.push_back({"physical", sentence + ".", last_cycle(), "data", {}, "", "frame"});
    }
    for (const CacheLevel level : kCacheLevels) tell_cache(level);
    tell_history();
  }

  void tell_cache(CacheLevel level) {
    const CacheOutcome outcome = done_.caches.at(raw(level));
    if (outcome == CacheOutcome::kNotAsked) return;
    const CacheConfig& cache = config_.caches[level];
    const auto tag_of = [&](PhysicalAddress address) {
      return state_.number(raw(address) / cache.tag_bytes(config_.os.geometry.page_bytes()));
    };
    const std::string name(name_of(level));
    std::string result = outcome == CacheOutcome::kHit ? "hits" : "misses";
    if (const std::optional<Cache::Line>& line = record_.replaced.at(raw(level))) {
      result += fmt::format("; the line replaces tag {}{}", tag_of(line->range.first),
                            line->dirty ? ", which is written back" : "");
    }
    stages_.push_back(
        {name,
         fmt::format("The {} cache searches set {} for tag {}, and {}.", upper_case(name),
                     state_.number(cache.set_of(done_.address, done_.reference.address),
                                   ceil_log2(cache.sets)),
                     tag_of(done_.address), result),
         last_cycle(), "data", only(record_.at_end, name), std::string(name_of(outcome))});
  }

  // Only if the tracker or the OS has changed anything since the translation.
  void tell_history() {
    const auto frames = record_.at_end.find("frames");
    if (frames == record_.at_end.end() || record_.lookups.empty() ||
        frames->second.table.rows == record_.lookups.back().after.at("frames").table.rows)
      return;
    stages_.push_back(
        {"frames", fmt::format("The policy's record of frame {} is brought up to date.", frame()),
         last_cycle(), "data", Panels{*frames}, "used"});
  }

  static std::string upper_case(std::string name) {
    for (char& letter : name) letter = static_cast<char>(std::toupper(letter));
    return name;
  }

  const MachineState& state_;
  const RunConfig& config_;
  const AccessRecord& record_;
  const Retirement& done_;
  std::string page_;
  std::vector<Stage> stages_;
};

}  // namespace

std::vector<Stage> stages_of_access(const MachineState& state, const AccessRecord& record) {
  return Storyteller(state, record).tell();
}

Stage stage_of_tick(const MachineState& state, Cycles cycle, Panels panels) {
  const RunConfig& config = state.config();
  const Ticks use = config.needs().ticks;
  std::string sentence =
      config.os.lazy_fence
          ? "A clock tick: the OS goes through the R bits, and clears them with no fence."
          : "A clock tick: the OS goes through the R bits, clears them, and fences those pages.";
  if (use == Ticks::kUnused) sentence = "A clock tick, which this policy has no use for.";
  if (config.os.policy.info->name == "aging") {
    sentence =
        "A clock tick: each register shifts right, its R bit enters at the left, and R is cleared.";
  } else if (use == Ticks::kHardware) {
    sentence = "A clock tick, at which the tracker updates its history.";
  }
  panels["frames"].found.reset();
  return {"frames", sentence,          use == Ticks::kUnused ? cycle : cycle - 1,
          "",       std::move(panels), "tick"};
}

}  // namespace pagewave
