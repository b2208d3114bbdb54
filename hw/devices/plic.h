// The platform-level interrupt controller, with a context for machine mode and one for the
// supervisor.
#pragma once

#include "hw/devices/board_map.h"
#include "hw/devices/device.h"
#include "hw/hart/trap.h"

namespace pagewave {

class Plic final : public Device {
 public:
  static constexpr unsigned kSources = 32;  // of which 0 means none

  std::uint64_t read(std::uint64_t offset) override;
  void write(std::uint64_t offset, std::uint64_t value, unsigned bytes) override;

  // One interrupt.
  void request(board_map::Source source) { pending_ |= bit(raw(source)); }
  // A level, which interrupts again if it is still high when its handler completes.
  void set_level(board_map::Source source, bool is_high);

  // Its bits of mip.
  std::uint64_t lines() const { return lines_for(pending_); }
  std::uint64_t lines_after(board_map::Source source) const { return lines_for(bit(raw(source))); }

 private:
  struct Target {
    Interrupt line;
    std::uint64_t enabled = 0;
    std::uint64_t threshold = 0;
  };

  unsigned best_for(const Target& target, std::uint64_t pending) const;
  std::uint64_t lines_for(std::uint64_t pending) const;

  std::array<std::uint64_t, kSources> priorities_{};
  std::array<Target, 2> targets_{{{Interrupt::kMachineExternal}, {Interrupt::kSupervisorExternal}}};
  // A bit for each source.
  std::uint64_t levels_ = 0;
  std::uint64_t pending_ = 0;
  std::uint64_t claimed_ = 0;
};

}  // namespace pagewave
