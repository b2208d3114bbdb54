// The engine that a configuration asks for, with lockstep and waveforms if they are wanted.
#pragma once

#include "tb/bench/observer.h"
#include "tb/config/options.h"

namespace pagewave {

class CycleWatcher;
class WaveRecorder;

class Rig {
 public:
  // `settings` may hold the waveform options.
  explicit Rig(const RunConfig& config, const Settings& settings = {});
  explicit Rig(std::unique_ptr<Engine> engine);
  ~Rig();
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;

  Engine& engine() { return *engine_; }
  BenchStatus& status() { return status_; }
  const WaveRecorder* waves() const { return waves_.get(); }  // null if none are wanted

  // Runs `work`, stops the engine and puts the waveform in place. Returns what to tell the user
  // about it. If a check fails, the waveform up to there is kept.
  std::string drive(const std::function<void()>& work);

 private:
  BenchStatus status_;
  std::unique_ptr<CycleWatcher> lockstep_;
  std::unique_ptr<WaveRecorder> waves_;
  std::unique_ptr<Engine> engine_;
};

}  // namespace pagewave
