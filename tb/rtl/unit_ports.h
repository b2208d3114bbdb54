// The ports of a user's translation_unit, and the Verilog that joins one to the MMU.
#pragma once

#include <array>

#include "tb/config/own_unit.h"
#include "tb/rtl/verilog_text.h"

namespace pagewave {

struct UnitPort {
  // kSoftware and kMemory are the two ways to refill a unit, and it has the ports of just one.
  enum class Group : std::uint8_t { kAny, kSoftware, kMemory };

  std::string_view name;
  Group group;
  bool is_needed;  // in its group
  bool is_vector;
  std::string_view meaning;

  bool is_output() const { return name.back() == 'o'; }
};

const std::vector<UnitPort>& unit_ports();

// `module` is translation_unit's text. It is an InputError if its ports make no sense.
OwnUnit read_own_unit(const VerilogWords& module);
// Empty if the user has none.
std::optional<OwnUnit> own_unit_of(const RtlSources& sources);

// The socket with the unit's instance in it, and mmu.sv with the socket for its TLB and walker.
std::string socket_round(const OwnUnit& unit);
std::string mmu_round(const OwnUnit& unit);

// The unit with nothing round it.
RtlDesign unit_design(const OwnUnit& unit, const MmuConfig& config);

}  // namespace pagewave
