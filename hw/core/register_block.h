// The tracker and the timer, as the registers of hw/arch/pagewave_mmu.h.
#pragma once

#include "hw/arch/pagewave_mmu.h"
#include "hw/core/core_config.h"
#include "hw/core/core_pins.h"

namespace pagewave {

class RegisterBlock {
 public:
  struct Inputs {
    BusRequest access;  // the core's, held until it is answered
    bool core_is_idle = false;
    MmuOutputs mmu;
    bool stamp_served = false;
    bool stamp_failed = false;
  };

  // What it does in a cycle.
  struct Effects {
    BusResponse answer;
    CommandRequest cmd;
    bool tick_take = false;
  };

  explicit RegisterBlock(const CoreMmuConfig& config)
      : frames_(config.tracked_frames()),
        has_words_(tracker_info(config.mmu.tracker.kind).writes_to_memory()) {}

  // If so, no access may start in this cycle.
  bool takes_own_tick(bool core_is_idle, const MmuOutputs& mmu) const {
    return is_on(PAGEWAVE_TICKS_ITSELF) && is_due_ && core_is_idle && mmu.cmd_ready;
  }
  // Whether edges with no access would leave it as it is.
  bool is_at_rest(const MmuOutputs& mmu) const {
    return !tick_is_asked_ && is_due_ == mmu.tick_due && !takes_own_tick(true, mmu);
  }
  Effects clock(const Inputs& in);

  bool tick_irq() const { return is_on(PAGEWAVE_TICK_INTERRUPTS) && has_tick(); }
  bool log_irq() const { return is_on(PAGEWAVE_LOG_INTERRUPTS) && log_is_full(); }
  bool writes_stamps() const { return is_on(PAGEWAVE_WRITES_MEMORY); }
  std::uint32_t tick_period() const { return period_; }
  std::uint64_t stamp_base() const { return stamp_base_; }

 private:
  bool is_on(pagewave_control bit) const { return (control_ & bit) != 0; }
  bool has_tick() const { return is_on(PAGEWAVE_TICKS_ITSELF) ? has_ticked_ : is_due_; }
  bool log_is_full() const { return log_limit_ != 0 && logged_ >= log_limit_; }
  Effects serve(const BusRequest& access, const MmuOutputs& mmu);
  std::uint64_t read(std::uint64_t offset) const;
  void write(std::uint64_t offset, std::uint32_t word);

  std::uint32_t frames_;
  bool has_words_;  // in memory

  std::uint32_t control_ = 0;
  std::uint32_t period_ = 0;
  std::uint64_t data_ = 0;
  std::uint64_t stamp_base_ = 0;
  std::uint64_t log_limit_ = 0;
  std::uint64_t logged_ = 0;
  bool is_due_ = false;         // the timer's output, a cycle late
  bool tick_is_asked_ = false;  // by a store in the last cycle
  bool has_ticked_ = false;
  bool write_failed_ = false;
  bool tie_ = false;
  bool command_is_sent_ = false;
};

}  // namespace pagewave
