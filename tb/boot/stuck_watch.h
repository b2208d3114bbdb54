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
  StuckWatch(const Hart& hart, const Devices& devices, const Symbols& symbols)
      : hart_(hart), devices_(devices), symbols_(symbols) {}

  void note_trap();
  void note_return() { retired_at_return_ = hart_.csrs.retired(); }
  void note_spin();
  [[noreturn]] void fail_in_wait() const;

 private:
  std::string describe(const Trap& trap) const;
  std::string last_exception() const;

  const Hart& hart_;
  const Devices& devices_;
  const Symbols& symbols_;

  std::optional<Trap> last_;   // exception
  std::optional<Trap> cause_;  // the one whose handler never returned, before the repeats began
  std::uint64_t repeats_ = 0;
  std::optional<std::uint64_t>
      retired_at_return_;  // if there has been one since the last exception

  VirtualAddress spins_at_{};
  std::uint64_t retired_at_spin_ = 0;
  unsigned spins_resumed_ = 0;  // after an interrupt
};

}  // namespace pagewave
