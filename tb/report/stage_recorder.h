// Watches the references that a page steps through, and keeps each as stages for its diagram.
#pragma once

#include "tb/output/result_json.h"
#include "tb/report/access_story.h"

namespace pagewave {

class WaveRecorder;

class StageRecorder final : public Observer {
 public:
  // With `waves`, it keeps the steps that those show. Otherwise it keeps the first.
  StageRecorder(const MachineState& state, const Engine& engine, const WaveRecorder* waves,
                std::size_t most_steps)
      : state_(state), engine_(engine), waves_(waves), most_steps_(most_steps) {}

  void on_lookup(const Reference& reference, const Context& context) override;
  void on_attempt(const Attempt& attempt) override;
  void on_fence() override;
  void on_eviction(const Eviction& eviction) override;
  void on_disk_request(const DiskRequest& request) override;
  void on_zero(Frame frame) override;
  void on_retire(const Retirement& retirement) override;
  void on_refuse(const Retirement& retirement) override { on_retire(retirement); }
  void on_tick() override;

  // As tb/page/types/steps.d.ts has it.
  Json as_json() const;

 private:
  struct Told {
    std::string index;  // empty for a tick
    std::string reference;
    std::string outcome;
    std::map<std::string, std::vector<AddressField>> fields;
    std::vector<Stage> stages;
  };

  bool is_wanted() const;
  bool has_room();
  Panels look(const Reference& reference) const;
  AccessRecord* record_of(ProcessId process);

  const MachineState& state_;
  const Engine& engine_;
  const WaveRecorder* waves_;
  std::size_t most_steps_;

  std::map<ProcessId, AccessRecord> in_flight_;
  Reference last_reference_;  // that was looked up
  Asid asid_{};
  std::uint64_t walker_reads_ = 0;  // these two as that lookup began
  std::uint64_t walker_writes_ = 0;
  Frame frame_in_view_{};
  Panel frames_last_seen_;
  Cycles counted_from_ = 0;
  std::vector<Told> steps_;
  bool was_cut_short_ = false;
};

}  // namespace pagewave
