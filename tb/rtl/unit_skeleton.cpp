#include "tb/rtl/unit_skeleton.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tb/rtl/unit_ports.h"

namespace pagewave {
namespace {

unsigned skeleton_width(std::string_view port, const Geometry& geometry) {
  if (port == "asid_i") return 8;
  if (port == "frame_i") return std::min(geometry.ppn_bits(), geometry.page_bits());
  if (port == "mem_rdata_i" || port == "mem_wdata_o") return geometry.address_bits() > 32 ? 64 : 32;
  if (port == "root_i" || port == "mem_addr_o") return std::max(32U, geometry.address_bits());
  return geometry.address_bits();
}

// What nearly every unit of that kind has. The other ports are left as comments.
bool is_usual(const UnitPort& port, RefillBy refill) {
  if (port.is_needed || port.name == "valid_i") return true;
  return refill == RefillBy::kSoftware ? port.name == "hit_o"
                                       : port.name == "done_o" || port.name == "fault_o";
}

std::string port_lines(const Geometry& geometry, RefillBy refill) {
  const UnitPort::Group own =
      refill == RefillBy::kSoftware ? UnitPort::Group::kSoftware : UnitPort::Group::kMemory;
  std::vector<UnitPort> ports;
  std::copy_if(unit_ports().begin(), unit_ports().end(), std::back_inserter(ports),
               [&](const UnitPort& port) {
                 return port.group == own || port.group == UnitPort::Group::kAny;
               });
  // The last has no comma, so it must be one that stays.
  const auto last = std::find_if(ports.rbegin(), ports.rend(),
                                 [&](const UnitPort& port) { return is_usual(port, refill); });
  std::rotate(ports.rbegin(), last, std::next(last));
  std::string text;
  for (const UnitPort& port : ports) {
    const std::string range =
        port.is_vector ? fmt::format("[{}:0]", skeleton_width(port.name, geometry) - 1) : "";
    text += fmt::format(
        "{} {:<6} logic {:<6} {:<13} // {}\n", is_usual(port, refill) ? "   " : " //",
        port.is_output() ? "output" : "input", range,
        fmt::format("{}{}", port.name, &port == &ports.back() ? "" : ","), port.meaning);
  }
  return text;
}

}  // namespace

std::string unit_skeleton(const VerilogWords& module, const Geometry& geometry, RefillBy refill) {
  const std::vector<VerilogPort> ports = ports_of(module);
  std::string connections;
  for (const VerilogPort& port : ports) {
    connections += fmt::format("      {:<28} // {}{}{}\n",
                               fmt::format(".{}(){}", port.name, &port == &ports.back() ? "" : ","),
                               port.direction, port.range.empty() ? "" : " ",
                               fmt::join(verilog_words(port.range), ""));
  }
  return fmt::format(
      "// Joins {0} to pagewave. Put a signal between each pair of brackets below.\n"
      "// Uncomment the ports that your design can serve, and make each vector as wide as yours.\n"
      "module {1} (\n{2});\n\n  {0} u_{0} (\n{3}  );\n\nendmodule\n",
      module.at(1), kUnitModule, port_lines(geometry, refill), connections);
}

}  // namespace pagewave
