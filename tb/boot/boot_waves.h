// --waves in a boot: starts and ends a WaveRecorder at moments that only a boot has.
#pragma once

#include "tb/boot/trigger.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {

class BootWaves {
 public:
  BootWaves(const Settings& settings, const MmuConfig& widest, ClockKind clock,
            const Symbols& symbols);

  Trigger& trigger() { return from_; }
  // Call it between instructions, no later than soonest().
  void follow(const BootProgress& progress);
  Cycles soonest(const BootProgress& progress) const;
  VirtualAddress awaited_pc() const { return is_armed_ ? Trigger::kNoPc : from_.pc(); }

  // Of the requests whose cycles it is shown.
  void note_request(VirtualAddress vaddr, Access access);
  void note_faults(std::uint64_t faults) { status_.faults = faults; }

  // Until then, it needs to see only the requests that may fault.
  bool needs_every_cycle() const;
  void on_cycle(Cycles now, std::uint64_t instructions, Probed& board);
  // Returns what to tell the user.
  std::string finish(const BootProgress& progress);

 private:
  Trigger from_;
  std::optional<std::uint64_t> instructions_;  // the length, if it is in those
  BenchStatus status_;
  WaveRecorder recorder_;
  bool is_armed_ = false;
  bool is_over_ = false;
  std::optional<std::uint64_t> first_instruction_;
};

}  // namespace pagewave
