// Sees each cycle that gets an edge. It feeds the waveform, notices an MMU that hangs, and keeps
// the last cycles of the RTL for when a check fails.
#pragma once

#include "tb/boot/boot_config.h"
#include "tb/boot/boot_engine.h"
#include "tb/boot/boot_waves.h"
#include "tb/boot/symbols.h"

namespace pagewave {

class PinWatch final : private PinPort::Listener, private Probed {
 public:
  // `waves` may be null.
  PinWatch(const BootConfig& config, BootWiring wiring, BootWaves* waves, const Symbols& symbols);

  void watch(BootEngine& engine);
  void look_away(bool looks_away) { looks_away_ = looks_away; }
  bool memory_is_busy() const { return memory_is_busy_; }

  // Throws a CheckFailure that says where the hart is.
  [[noreturn]] void fail(const std::string& finding, bool blames_mmu) const;

 private:
  void on_cycle() override;
  HartSample sample_hart() const;

  BoardSample sample_board() const override;
  MmuSample sample_mmu() const override { return engine_->sample(); }
  Insides look_inside() override { return engine_->look_inside(); }
  // Lockstep is the engine's own business, and a search gets every edge anyway.
  Observed observe_model() const override { return {}; }
  Observed observe_rtl() const override { return {}; }
  void show_searches(bool /*show*/) override {}

  const BootConfig& config_;
  BootWiring wiring_;
  BootWaves* waves_;
  const Symbols& symbols_;
  BootEngine* engine_ = nullptr;
  const PinPort* port_ = nullptr;

  bool looks_away_ = false;
  bool memory_is_busy_ = false;
  std::uint64_t cycles_unanswered_ = 0;
  std::vector<std::pair<Cycles, HartSample>> last_cycles_;  // a ring
  std::size_t cycles_kept_ = 0;
};

}  // namespace pagewave
