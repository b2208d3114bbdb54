#include "tb/report/stage_recorder.h"

#include <nlohmann/json.hpp>

#include "tb/output/steps.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {
namespace {

// Stages repeat most of their rows, so each row is written once and named by its number.
class RowPool {
 public:
  std::size_t number_of(const Table::Row& row) {
    const auto [place, is_new] = numbers_.emplace(row, rows_.size());
    if (is_new) rows_.push_back(row);
    return place->second;
  }
  const std::vector<Table::Row>& rows() const { return rows_; }

 private:
  std::map<Table::Row, std::size_t> numbers_;
  std::vector<Table::Row> rows_;
};

Json stage_json(const Stage& stage, RowPool& pool) {
  Json changes = Json::object();
  for (const auto& [part, panel] : stage.changes) {
    std::vector<std::size_t> rows;
    for (const Table::Row& row : panel.table.rows) rows.push_back(pool.number_of(row));
    changes[part] = {
        {"header", pool.number_of(panel.table.header)}, {"rows", rows}, {"note", panel.note}};
  }
  Json json = {{"part", stage.part}, {"sentence", stage.sentence}, {"cycle", stage.cycle},
               {"lane", stage.lane}, {"verdict", stage.verdict},   {"field", stage.field},
               {"changes", changes}, {"searched", Json::array()},  {"found", Json()}};
  if (const auto panel = stage.changes.find(stage.part); panel != stage.changes.end()) {
    json["searched"] = panel->second.searched;
    if (const auto& found = panel->second.found) json["found"] = *found;
  }
  return json;
}

// MachineState puts a page in brackets once it is no longer mapped.
bool has_unmapped_more(const Panel& now, const Panel& before) {
  for (std::size_t row = 0; row < std::min(now.table.rows.size(), before.table.rows.size());
       ++row) {
    if (now.table.rows[row][kFramePageColumn] != before.table.rows[row][kFramePageColumn])
      return true;
  }
  return false;
}

}  // namespace

bool StageRecorder::is_wanted() const {
  return !was_cut_short_ && (waves_ == nullptr || waves_->may_show(engine_.now()));
}

bool StageRecorder::has_room() {
  if (waves_ != nullptr && !waves_->has_started()) return false;
  was_cut_short_ = steps_.size() == most_steps_;
  return !was_cut_short_;
}

AccessRecord* StageRecorder::record_of(ProcessId process) {
  const auto found = in_flight_.find(process);
  return found != in_flight_.end() ? &found->second : nullptr;
}

Panels StageRecorder::look(const Reference& reference) const {
  const HardwareView& hardware = state_.hardware();
  const Page page = state_.config().os.geometry.page_of(reference.address);
  Panels panels;
  if (state_.config().physical) return panels;
  if (state_.has_tlb())
    panels["tlb"] = tlb_panel(state_, *hardware.tlb_for(reference.access), page, asid_);
  if (hardware.l2_tlb != nullptr)
    panels["l2_tlb"] = tlb_panel(state_, *hardware.l2_tlb, page, asid_);
  if (state_.config().has_paging()) panels["frames"] = frames_panel(state_, frame_in_view_);
  return panels;
}

void StageRecorder::on_lookup(const Reference& reference, const Context& context) {
  last_reference_ = reference;
  asid_ = context.asid;
  if (record_of(last_reference_.process) == nullptr && !is_wanted()) return;
  Lookup& lookup = in_flight_[reference.process].lookups.emplace_back();
  lookup.began = engine_.now();
  lookup.before = look(reference);
  walker_reads_ = engine_.traffic().walker_reads;
  walker_writes_ = engine_.traffic().walker_writes;
}

void StageRecorder::on_attempt(const Attempt& attempt) {
  AccessRecord* record = record_of(last_reference_.process);
  if (record == nullptr) return;
  const RunConfig& config = state_.config();
  const Reference& reference = attempt.reference;
  Lookup& lookup = record->lookups.back();
  lookup.ended = engine_.now();
  lookup.attempt = attempt;
  lookup.l2_tlb_hit = !attempt.response.hit && engine_.l2_tlb_hit();
  lookup.marked = engine_.traffic().walker_writes > walker_writes_;
  const bool has_walked = config.refill == RefillBy::kSoftware
                              ? attempt.walked
                              : engine_.traffic().walker_reads > walker_reads_;
  if (has_walked) {
    lookup.reads = replay_walk(config.os.geometry, state_.memory(), attempt.context,
                               reference.address, reference.access);
  }
  lookup.after = look(reference);
  if (config.has_paging()) frames_last_seen_ = lookup.after.at("frames");
}

// A search that clears R fences after each. So this sees the frames as the victim was chosen, and
// on_eviction, which comes once the victim is unmapped, cannot.
void StageRecorder::on_fence() {
  if (!state_.config().has_paging() || (in_flight_.empty() && !is_wanted())) return;
  Panel now = frames_panel(state_, frame_in_view_);
  if (!has_unmapped_more(now, frames_last_seen_)) frames_last_seen_ = std::move(now);
}

void StageRecorder::on_eviction(const Eviction& eviction) {
  // One that comes between two accesses is told before the second.
  const ProcessId process = eviction.wanted_by.value_or(last_reference_.process);
  if (record_of(process) == nullptr && !is_wanted()) return;
  AccessRecord* record = &in_flight_[process];
  frame_in_view_ = eviction.choice.victim;
  frames_last_seen_.found = row_of_frame(state_, frames_last_seen_, frame_in_view_);
  if (!frames_last_seen_.found) frames_last_seen_ = frames_panel(state_, frame_in_view_);
  record->victims.push_back({eviction, engine_.now(), record->lookups.size(), frames_last_seen_});
}

void StageRecorder::on_disk_request(const DiskRequest& request) {
  AccessRecord* record = record_of(last_reference_.process);
  if (record != nullptr && request.write) ++record->disk_writes;
}

void StageRecorder::on_zero(Frame /*frame*/) {
  if (AccessRecord* record = record_of(last_reference_.process)) record->was_zeroed = true;
}

void StageRecorder::on_retire(const Retirement& retirement) {
  const Reference& reference = retirement.reference;
  auto begun = in_flight_.extract(reference.process);
  // These have had no lookup.
  const bool passed_mmu_by =
      state_.config().physical || (retirement.refusal != Refusal::kNone && retirement.tlb_hit);
  if (!(begun || (passed_mmu_by && is_wanted())) || !has_room()) return;

  AccessRecord record = begun ? std::move(begun.mapped()) : AccessRecord{};
  // A reference's cycles are counted from the end of any given start, and the wires' from reset.
  counted_from_ = record.lookups.empty() ? engine_.now() - retirement.retired
                                         : record.lookups.front().began - retirement.issued;
  record.retirement = retirement;
  record.retirement.issued += counted_from_;
  record.retirement.retired += counted_from_;
  const bool is_served = retirement.refusal == Refusal::kNone;
  if (is_served && state_.config().has_paging()) frame_in_view_ = retirement.frame;
  record.at_end = look(reference);
  if (state_.config().has_paging()) frames_last_seen_ = record.at_end.at("frames");
  for (const CacheLevel level : kCacheLevels) {
    const CacheOutcome outcome = retirement.caches.at(raw(level));
    if (outcome == CacheOutcome::kNotAsked) continue;
    record.at_end[std::string(name_of(level))] = cache_panel(state_, level, retirement);
    if (outcome == CacheOutcome::kMiss)
      record.replaced.at(raw(level)) = state_.hardware().caches->last_victim(level);
  }
  const std::string name = state_.has_addresses()
                               ? state_.number(raw(reference.address))
                               : state_.page_name(reference.process, retirement.page);
  steps_.push_back({std::to_string(retirement.index),
                    name + (reference.access == Access::kStore ? "w" : ""),
                    std::string(is_served ? outcome_name(retirement) : name_of(retirement.refusal)),
                    address_fields(state_, retirement), stages_of_access(state_, record)});
}

void StageRecorder::on_tick() {
  if (!state_.config().has_paging() || !is_wanted() || !has_room()) return;
  steps_.push_back(
      {"", "tick", "", {}, {stage_of_tick(state_, engine_.now(), look(last_reference_))}});
}

Json StageRecorder::as_json() const {
  RowPool pool;
  Json steps = Json::array();
  for (const Told& step : steps_) {
    Json fields = Json::object();
    for (const auto& [part, list] : step.fields) {
      for (const AddressField& field : list)
        fields[part].push_back(
            {{"name", field.name}, {"bits", field.bits}, {"value", field.value}});
    }
    Json stages = Json::array();
    for (const Stage& stage : step.stages) stages.push_back(stage_json(stage, pool));
    steps.push_back({{"index", step.index},
                     {"reference", step.reference},
                     {"outcome", step.outcome},
                     {"fields", fields},
                     {"stages", stages}});
  }
  return {{"steps", steps},
          {"rows", pool.rows()},
          {"countedFrom", counted_from_},
          {"cutShort", was_cut_short_}};
}

}  // namespace pagewave
