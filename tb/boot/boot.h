// One boot. Between the hart's instructions it brings the devices up to date, lets time pass in a
// wfi, changes the MMU if that is called for, and decides when the run is over.
#pragma once

#include "tb/boot/bench_port.h"
#include "tb/boot/boot_ledger.h"
#include "tb/boot/boot_result.h"
#include "tb/boot/console.h"
#include "tb/boot/drive_image.h"
#include "tb/boot/loader.h"
#include "tb/boot/stuck_watch.h"
#include "tb/boot/tohost.h"

namespace pagewave {

class Boot {
 public:
  // `settings` may hold the waveform options.
  Boot(const BootConfig& config, const Settings& settings);

  // Call it once. Whatever stops it is an ending, and does not throw, so that outputs are kept.
  BootResult run();
  // Writes the files that were asked for, and says so on standard error. Returns why any were not.
  std::string save_outputs();
  bool console_is_mid_line() const { return console_.is_mid_line(); }

 private:
  BootWiring wiring() { return {hart_, clock_, memory_}; }
  BootProgress progress() const;
  bool awaits_switch() const { return switch_at_ && !switched_at_; }

  void prepare_rtl();
  void run_on(EngineKind kind, bool lockstep);
  bool attend(Hart::Event event);
  void note(Hart::Event event);
  void fit_mmu();
  void update_interrupts();
  void wait_for_interrupt();
  void look_for_ending(bool may_be_stuck);
  void end(BootEnding ending, std::string failure = {});
  void plan_attention();

  const BootConfig& config_;
  RtlSources sources_;
  Timebase clock_;
  Ram ram_;
  Guest guest_;
  DriveImage image_;
  Console console_;
  Tohost tohost_;
  Devices devices_;
  BootCounts counts_;
  MemorySystem memory_;
  Hart hart_;

  TextWatch stop_at_;
  std::optional<Trigger> switch_at_;
  std::unique_ptr<TranslationCheck> check_;
  std::unique_ptr<ReferenceSaver> saver_;
  std::unique_ptr<BootWaves> waves_;
  std::optional<OutputFile> saved_drive_;

  BenchPort port_;
  BootLedger ledger_;
  StuckWatch stuck_;
  std::unique_ptr<BootEngine> engine_;
  bool is_joined_ = false;  // the port, to that engine

  bool waves_from_was_given_;
  VirtualAddress awaited_pc_ = Trigger::kNoPc;
  Cycles housekeeping_at_ = 0;
  std::optional<std::uint64_t> switched_at_;
  bool has_ended_ = false;
  BootResult result_;
};

}  // namespace pagewave
