#include "tb/bench/rig.h"

#include "hw/arch/errors.h"
#include "tb/board/own_modules.h"
#include "tb/board/pin_engine.h"
#include "tb/engine/fast_engine.h"
#include "tb/rtl/lockstep.h"
#include "tb/rtl/rtl_design.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {

Rig::Rig(const RunConfig& config, const Settings& settings) {
  const HardwareConfig hardware = hardware_for(config);
  const bool wants_waves = settings.count("waves") + settings.count(kWavesInReport) != 0;
  for (const OptionText& option : wave_options()) {
    if (!wants_waves && settings.count(option.name) != 0) {
      throw InputError("--" + std::string(option.name) + " needs --waves FILE.");
    }
  }
  if (config.engine == EngineKind::kFast) {
    if (wants_waves)
      throw InputError("--waves: the fast engine has no wires. Use --engine systemc.");
    engine_ = std::make_unique<FastEngine>(hardware);
    return;
  }
  if (!own_modules().empty() && hardware.clock != ClockKind::kFree) {
    throw InputError(
        "this program has SystemC modules of its own, which need a real clock. Add --clock free.");
  }
  std::vector<CycleWatcher*> watchers;
  if (wants_waves) {
    waves_ = std::make_unique<WaveRecorder>(settings, hardware.mmu, status_, hardware.clock);
    watchers.push_back(waves_.get());
  }
  if (config.lockstep) {
    lockstep_ = std::make_unique<Lockstep>(hardware.mmu, status_);
    watchers.push_back(lockstep_.get());
  }
  std::optional<RtlSources> rtl;
  if (config.runs_rtl()) rtl.emplace(config.rtl_dir);
  const bool with_model = config.lockstep || !rtl;
  engine_ = make_pin_engine(hardware, {with_model, rtl ? &*rtl : nullptr}, watchers);
}

Rig::Rig(std::unique_ptr<Engine> engine) : engine_(std::move(engine)) {}

Rig::~Rig() = default;

std::string Rig::drive(const std::function<void()>& work) {
  try {
    work();
    engine_->stop();
  } catch (const CheckFailure& failure) {
    if (!waves_ || !waves_->has_started()) throw;
    throw CheckFailure(std::string(trim(failure.what() + ("\n" + waves_->finish()))));
  }
  return waves_ ? waves_->finish() : "";
}

}  // namespace pagewave
