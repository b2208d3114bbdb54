#include "tb/rtl/unit_ports.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/embedded.h"

namespace pagewave {
namespace {

using Group = UnitPort::Group;

unsigned checked_width(const VerilogPort& declared) {
  const auto known = std::find_if(unit_ports().begin(), unit_ports().end(),
                                  [&](const UnitPort& port) { return port.name == declared.name; });
  if (known == unit_ports().end()) {
    std::vector<std::string_view> names;
    for (const UnitPort& port : unit_ports()) names.push_back(port.name);
    throw InputError(
        fmt::format("pagewave knows no port {}. {}", declared.name, offer(declared.name, names)));
  }
  const std::string_view direction = known->is_output() ? "output" : "input";
  if (declared.direction != direction)
    throw InputError(fmt::format("{} must be an {}.", declared.name, direction));
  const std::optional<unsigned> width = declared.width();
  if (!width || *width > (known->is_vector ? 64 : 1)) {
    throw InputError(
        fmt::format("declare {} as {}.", declared.name,
                    known->is_vector ? "[N:0], with a plain number below 64 for N" : "one bit"));
  }
  return *width;
}

void require_whole_groups(const OwnUnit& unit) {
  if (unit.has("write_i") == unit.has("mem_valid_o")) {
    throw InputError(
        "it needs either write_i, by which software writes an entry, or mem_valid_o, by which it "
        "reads the page tables itself.");
  }
  const Group own = unit.has("write_i") ? Group::kSoftware : Group::kMemory;
  for (const UnitPort& port : unit_ports()) {
    const bool belongs = port.group == Group::kAny || port.group == own;
    if (belongs && port.is_needed && !unit.has(port.name))
      throw InputError(fmt::format("it needs the port {}: {}.", port.name, port.meaning));
    if (!belongs && unit.has(port.name))
      throw InputError(
          fmt::format("{} belongs to the other way of refilling. Drop it.", port.name));
  }
  const auto require = [&](bool applies, std::string_view by, std::string_view needed) {
    if (applies && unit.has(by) && !unit.has(needed))
      throw InputError(fmt::format("with {} it needs {} too.", by, needed));
  };
  require(true, "write_i", "hit_o");
  require(true, "writable_i", "store_i");
  require(own == Group::kSoftware, "store_i", "writable_i");
  require(true, "store_i", "fault_o");
  require(true, "mem_valid_o", "done_o");
  require(true, "mem_valid_o", "fault_o");
  require(true, "mem_write_o", "store_i");
  require(true, "mem_write_o", "mem_wdata_o");
  require(true, "mem_wdata_o", "mem_write_o");
}

}  // namespace

const std::vector<UnitPort>& unit_ports() {
  static const std::vector<UnitPort> ports = {
      {"clk_i", Group::kAny, true, false, "the rising edge counts"},
      {"rst_ni", Group::kAny, true, false, "active low; empties the TLB"},
      {"valid_i", Group::kAny, false, false, "translate vaddr_i; held up to the edge with done_o"},
      {"vaddr_i", Group::kAny, true, true, "the virtual address"},
      {"store_i", Group::kAny, false, false, "with valid_i: the access is a store"},
      {"asid_i", Group::kAny, false, true, "the address space; without it, a switch flushes"},
      {"done_o", Group::kAny, false, false, "the answer is ready; without it, it is at once"},
      {"paddr_o", Group::kAny, true, true, "the physical address"},
      {"hit_o", Group::kAny, false, false, "the TLB held the page"},
      {"fault_o", Group::kAny, false, false, "the page is invalid, or this store is not allowed"},
      {"flush_i", Group::kAny, false, false, "forget every page; without it, rst_ni does"},
      {"drop_i", Group::kAny, false, false, "forget vaddr_i's page; without it, a flush does"},
      {"busy_o", Group::kAny, false, false, "a reset, write, flush or drop needs more cycles"},
      {"write_i", Group::kSoftware, true, false, "keep frame_i for vaddr_i's page"},
      {"frame_i", Group::kSoftware, true, true, "the frame's number"},
      {"writable_i", Group::kSoftware, false, false, "with write_i; if low, a store must fault"},
      {"root_i", Group::kMemory, true, true, "the address of the top page table"},
      {"mem_valid_o", Group::kMemory, true, false, "read a PTE; for a cycle, or up to mem_done_i"},
      {"mem_addr_o", Group::kMemory, true, true, "its address, in bytes"},
      {"mem_done_i", Group::kMemory, true, false, "for one cycle, some cycles later"},
      {"mem_rdata_i", Group::kMemory, true, true, "the PTE: valid in bit 0, the frame from bit 10"},
      {"mem_write_o", Group::kMemory, false, false, "with mem_valid_o: write, to set R or M"},
      {"mem_wdata_o", Group::kMemory, false, true, "the PTE with bit 6 (R) or 7 (M) set"}};
  return ports;
}

OwnUnit read_own_unit(const VerilogWords& module) {
  OwnUnit unit;
  for (const VerilogPort& port : ports_of(module))
    unit.widths.emplace(port.name, checked_width(port));
  require_whole_groups(unit);
  if (const std::optional<std::string_view> entries = default_of(module, "Entries")) {
    unit.entries = parse_number(*entries);
    if (!unit.entries) throw InputError("give Entries a plain number as its default.");
  }
  return unit;
}

std::optional<OwnUnit> own_unit_of(const RtlSources& sources) {
  if (sources.user_folder().empty()) return std::nullopt;
  for (const auto& [name, text] : sources.files()) {
    if (std::filesystem::path(name).stem() == kUnitModule)
      return read_own_unit(module_in(verilog_words(text), kUnitModule));
  }
  return std::nullopt;
}

std::string socket_round(const OwnUnit& unit) {
  std::vector<std::string> connections;
  std::string ties;
  for (const UnitPort& port : unit_ports()) {
    const std::string wire = fmt::format("unit_{}", port.name.substr(0, port.name.rfind('_')));
    const auto width = unit.widths.find(port.name);
    if (width == unit.widths.end()) {
      if (port.is_output())
        ties += fmt::format("  assign {} = '{:d};\n", wire, port.name == "done_o");
    } else if (!port.is_vector) {
      connections.push_back(fmt::format(".{}({})", port.name, wire));
    } else {
      connections.push_back(fmt::format(".{}({}[{}:0])", port.name, wire, width->second - 1));
      if (port.is_output() && width->second < 64)
        ties += fmt::format("  assign {}[63:{}] = '0;\n", wire, width->second);
    }
  }
  const std::string_view socket = embedded_files().at("tb/rtl/unit_socket.sv");
  return fmt::format("{}  {} {}u_unit ({});\n{}\nendmodule\n",
                     socket.substr(0, socket.find("  // pagewave writes the rest")), kUnitModule,
                     unit.entries ? "#(.Entries(Entries)) " : "", fmt::join(connections, ", "),
                     ties);
}

std::string mmu_round(const OwnUnit& unit) {
  const std::string_view mmu = own_module("mmu");
  return fmt::format(R"({}  logic touch_valid;
  logic [43:0] touch_frame;
  logic [15:0] touch_slot;

  pagewave_unit_socket #(
      .Levels(Levels), .OffsetBits(OffsetBits), .IndexStarts(IndexStarts), .Entries(Sets * Ways),
      .HasWrite(1'b{:d}), .HasHit(1'b{:d}), .HasFlush(1'b{:d}), .HasDrop(1'b{:d}), .HasAsid(1'b{:d}), .HasBusy(1'b{:d})
  ) u_tlb (
      .touch_valid_o(touch_valid), .touch_frame_o(touch_frame),
      .walk_valid_o(), .walk_vaddr_o(), .refill_valid_o(), .*);

  assign {{touch_slot, pte_req_expect_o}} = '0;

{})",
                     mmu.substr(0, mmu.find("  // The first level.")), unit.has("write_i"),
                     unit.has("hit_o"), unit.has("flush_i"), unit.has("drop_i"), unit.has("asid_i"),
                     unit.has("busy_o"), mmu.substr(mmu.find("  // The timer and the tracker.")));
}

RtlDesign unit_design(const OwnUnit& unit, const MmuConfig& config) {
  RtlDesign design{std::string(kUnitModule), {}};
  if (unit.entries) design.parameters["Entries"] = std::to_string(config.tlb.entries());
  return design;
}

}  // namespace pagewave
