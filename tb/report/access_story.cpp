#include "tb/report/access_story.h"

#include <fmt/format.h>

#include "hw/memory/given_tables.h"
#include "tb/output/steps.h"

namespace pagewave {
namespace {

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
    tell_request();
    tell_victims(0);
    for (std::size_t index = 0; index < record_.lookups.size(); ++index) {
      const Lookup& lookup = record_.lookups[index];
      const bool is_last = index + 1 == record_.lookups.size();
      tell_tlbs(lookup, index > 0);
      tell_walk(lookup, is_last ? done_.retired : record_.lookups[index + 1].began);
      if (!lookup.attempt.response.fault) tell_refill(lookup);
      if (lookup.attempt.response.fault && !is_last) tell_trap(lookup);
      tell_victims(index + 1);
      if (!is_last && is_absent(lookup)) tell_arrival(record_.lookups[index + 1]);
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

  void tell_walk(const Lookup& lookup, Cycles next) {
    if (lookup.reads.empty()) return;
    const Geometry& geometry = config_.os.geometry;
    const std::vector<WalkRow> rows = config_.has_given_tables ? walk_rows(state_, *done_.given)
                                                               : walk_rows(state_, lookup.reads);
    if (!has_walker()) {
      stages_.push_back({"table",
                         "This machine has no walker, so the CPU traps to the OS.",
                         lookup.ended,
                         "",
                         {},
                         "trap"});
    } else if (lookup.attempt.response.hit) {
      stages_.push_back({"tlb",
                         "The entry does not yet have the R or M bit that this access needs, so "
                         "the walker must go to the page table.",
                         lookup.began, "", only(lookup.before, "tlb"), "hit"});
    }
    for (std::size_t index = 0; index < rows.size(); ++index) {
      const WalkRow& row = rows[index];
      const bool is_cached = index < lookup.attempt.walk_cache_hits;
      stages_.push_back(
          {"table",
           fmt::format("{} reads entry {} of the {}{}, which {} {}.",
                       has_walker() ? "The walker" : "The OS", row.index,
                       table_name(geometry, row.level), is_cached ? " from its cache" : "",
                       row.holds == kNotValid ? "is" : "points to", row.holds),
           has_walker() ? lookup.ended : next,
           has_walker() ? fmt::format("walk {}", row.level) : "os_refill",
           {{"table", walk_panel(state_, rows, index + 1)}},
           "read",
           geometry.levels() == 1 ? "page" : fmt::format("index {}", index + 1)});
    }
    if (!lookup.marked) return;
    const bool is_store = done_.reference.access == Access::kStore;
    const char* bits = is_store ? "R and M" : "R";
    Panels changes = only(lookup.after, "frames");
    changes["table"] = walk_panel(state_, rows, rows.size());
    stages_.push_back(
        {"table",
         fmt::format("The walker writes that PTE back with {} set, since the page has "
                     "been {}.",
                     bits, is_store ? "written" : "used"),
         lookup.ended, "mark", std::move(changes), fmt::format("set {}", bits)});
  }

  void tell_refill(const Lookup& lookup) {
    if (!state_.has_tlb() || lookup.attempt.response.hit) return;
    const TlbEntry& victim = lookup.attempt.tlb_victim;
    stages_.push_back({"tlb",
                       fmt::format("The TLB keeps the translation of page {}, {}.", page_,
                                   victim.valid ? "in place of page " + state_.page_name(victim)
                                                : "in an empty entry"),
                       lookup.ended - 1, "refill", lookup.after, "new"});
  }

  void tell_trap(const Lookup& lookup) {
    std::string sentence = "The OS keeps R and M itself here, so the CPU traps to have them set.";
    if (is_absent(lookup)) {
      sentence = fmt::format(
          "Page {} is not {} fault: the CPU traps to the OS.", page_,
          done_.page_fault ? "in memory, so this is a page" : "mapped, so this is a soft");
    } else if (!done_.soft_fault) {
      return;  // it was only a refill by software
    }
    Panel frames = lookup.after.at("frames");
    frames.found.reset();
    stages_.push_back({"frames",
                       sentence,
                       lookup.ended,
                       "",
                       {{"frames", std::move(frames)}},
                       is_absent(lookup) && done_.page_fault ? "page fault" : "soft fault"});
  }

  void tell_victims(std::size_t lookups_before) {
    for (const Departed& departed : record_.victims) {
      if (departed.lookups_before != lookups_before) continue;
      const Eviction& eviction = departed.eviction;
      const std::string page = state_.page_name(eviction.process, eviction.page);
      const Panels frames{{"frames", departed.frames}};
      stages_.push_back({"frames",
                         fmt::format("The victim is page {}, in frame {}: {}{}.", page,
                                     state_.frame_name(eviction.choice.victim), eviction.choice.why,
                                     eviction.choice.tie ? " (a tie)" : ""),
                         departed.cycle, "os_victim", frames, "victim"});
      if (!eviction.modified) continue;
      stages_.push_back(
          {"frames", fmt::format("Page {} has M set, so it is written to the disk first.", page),
           departed.cycle, "", frames, "write back"});
    }
  }

  void tell_arrival(const Lookup& next) {
    Panel frames = next.before.at("frames");
    frames.found = row_of_frame(state_, frames, done_.frame);
    std::string how = fmt::format("The OS finds page {} still in frame {}", page_, frame());
    if (record_.was_zeroed) {
      how = fmt::format("The OS fills frame {} with zeros for page {}", frame(), page_);
    } else if (done_.page_fault) {
      how = fmt::format("The disk reads page {} into frame {}", page_, frame());
    }
    // With several processes, another may have taken the frame again before the access restarted.
    if (is_absent(next)) how = fmt::format("Page {} comes in and is soon evicted", page_);
    const bool is_read = done_.page_fault && !record_.was_zeroed;
    stages_.push_back({"frames",
                       how + (is_absent(next) ? "."
                              : is_read       ? ", and the OS maps it."
                                              : ", and maps it."),
                       next.began, is_read ? "disk_wait" : "os_fault", next.before, "new"});
    stages_.back().changes["frames"] = std::move(frames);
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

Stage stage_of_tick(const MachineState& state, Cycles cycle, Panel frames) {
  const RunConfig& config = state.config();
  const Ticks use = config.needs().ticks;
  std::string sentence = "A clock tick: the OS goes through the R bits, and clears them.";
  if (use == Ticks::kUnused) sentence = "A clock tick, which this policy has no use for.";
  if (config.os.policy.info->name == "aging") {
    sentence =
        "A clock tick: each register shifts right, its R bit enters at the left, and R is cleared.";
  } else if (use == Ticks::kHardware) {
    sentence = "A clock tick, at which the tracker updates its history.";
  }
  frames.found.reset();
  return {"frames",
          sentence,
          cycle,
          use == Ticks::kUnused ? "" : "tick",
          {{"frames", std::move(frames)}},
          "tick"};
}

}  // namespace pagewave
