// --waves: decides which cycles go into the dump, and samples the board in them.
#pragma once

#include "tb/config/options.h"
#include "tb/waves/wave_file.h"

namespace pagewave {

std::vector<OptionText> wave_options();

// A setting that no user can type. It asks for page_data(), with or without --waves.
inline constexpr std::string_view kWavesInReport = "waves in report";

class WaveRecorder final : public CycleWatcher {
 public:
  // Reads wave_options() from `settings`.
  WaveRecorder(const Settings& settings, const MmuConfig& config, const BenchStatus& status,
               ClockKind clock = ClockKind::kGated);

  Cycles longest_jump(Cycles now) const override {
    return from_.unit == Unit::kCycle && now < from_.count ? from_.count - now : kForever;
  }
  void on_cycle(Cycles now, Probed& board) override;
  void on_stop(Cycles now, Probed& board) override;

  bool has_started() const { return file_.is_declared(); }
  bool has_ended() const { return phase_ == Phase::kAfter; }
  // Whether a reference that begins now is in the dump, or may turn out to be its first.
  bool may_show(Cycles now) const;
  // Puts the files in place, and returns what to tell the user.
  std::string finish();
  const std::string& page_data() const { return file_.page_data(); }
  bool hit_size_limit() const { return hit_size_limit_; }

  enum class Unit : std::uint8_t { kCycle, kRef, kFault, kEviction, kAddress };

  struct Amount {
    Unit unit;
    std::uint64_t count;
  };

 private:
  enum class Phase : std::uint8_t { kBefore, kRecording, kAfter };

  std::uint64_t progress(Unit unit, Cycles now) const;
  bool is_at_wanted_page() const;
  bool is_just_before_event(Cycles now) const;
  bool is_past_length(Cycles now) const;
  void watch_for_start(Cycles now, Probed& board);
  void record(const CycleSample& sample);
  bool has_reached_end(Cycles now);
  CycleSample sample(Cycles now, Probed& board) const;

  MmuConfig config_;
  const BenchStatus& status_;
  Amount from_;
  std::optional<Amount> length_;
  std::vector<WaveGroup> groups_;
  std::string shown_;
  std::uint64_t most_bytes_;
  bool has_file_;
  WaveFile file_;

  Phase phase_ = Phase::kBefore;
  std::vector<CycleSample> lead_in_;  // the current reference so far, which may be the one wanted
  std::uint64_t end_progress_ = 0;    // in the unit of length_
  std::uint64_t last_reference_ = 0;
  Cycles first_cycle_ = 0;
  Cycles end_cycle_ = 0;
  bool hit_size_limit_ = false;
};

constexpr std::array<std::string_view, 5> names_of(WaveRecorder::Unit /*tag*/) {
  return {"cycle", "ref", "fault", "eviction", "address"};
}

}  // namespace pagewave
