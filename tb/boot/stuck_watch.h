// Notices a guest that can get no further, and throws a CheckFailure with the pc, symbol and cause.
#pragma once

#include "hw/devices/devices.h"
#include "hw/hart/hart.h"
#include "tb/boot/symbols.h"

namespace pagewave {

// The first cycle in which one of these interrupts may come, if the hart does nothing.
Cycles next_chance_of(std::uint64_t interrupts, const Hart& hart, const Devices& devices);

class StuckWatch {
 public:
  StuckWatch(const Hart& hart, const Timebase& clock, const Devices& devices,
             const Symbols& symbols)
      : hart_(hart), clock_(clock), devices_(devices), symbols_(symbols) {}

  // Each follows the hart's event of that name.
  void note_trap();
  void note_return();
  void note_spin();
  void note_wait();
  [[noreturn]] void fail_in_wait() const;

 private:
  // An exception that may be coming again and again.
  struct Suspect {
    Trap trap;
    Hart::Registers registers{};
    std::uint64_t repeats = 0;
    bool has_seen_return = false;
    std::optional<std::uint64_t> retried_at;  // the instructions retired, at a return to its pc
    std::optional<Trap> cause;                // in whose handler it first came
  };

  // The last jump to itself, or the last wfi.
  struct Halt {
    VirtualAddress pc{};
    std::uint64_t retired = 0;
  };

  std::string describe(const Trap& trap) const;
  std::string last_exception() const;

  const Hart& hart_;
  const Timebase& clock_;
  const Devices& devices_;
  const Symbols& symbols_;

  // Calls are apart, since a handler may make some while it fails to mend a fault.
  std::array<Suspect, 2> suspects_;
  std::optional<Trap> last_;  // exception
  bool is_in_handler_ = false;
  Halt halt_;
  Cycles spins_since_ = 0;
};

}  // namespace pagewave
