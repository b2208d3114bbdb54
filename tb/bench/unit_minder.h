// Stands beside a user's translation unit in a run. It holds each answer against the page tables,
// and sets R and M, at no cost, for a unit that cannot.
#pragma once

#include "hw/memory/memory.h"
#include "tb/bench/observer.h"
#include "tb/config/own_unit.h"

namespace pagewave {

class UnitMinder final : public Observer {
 public:
  UnitMinder(const OwnUnit& unit, const RunConfig& config, Memory& memory)
      : unit_(unit), config_(config), memory_(memory) {}

  void on_attempt(const Attempt& attempt) override;

 private:
  [[noreturn]] static void fail(const Attempt& attempt, const std::string& why);

  const OwnUnit& unit_;
  const RunConfig& config_;
  Memory& memory_;
};

}  // namespace pagewave
