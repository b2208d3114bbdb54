#include "tb/config/own_unit.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "hw/arch/pte.h"

namespace pagewave {
namespace {

std::map<std::string, OwnUnit, std::less<>>& own_units() {
  static std::map<std::string, OwnUnit, std::less<>> by_folder;
  return by_folder;
}

// `most`, or fewer if the port is there and has fewer above its `low` bits.
unsigned narrowed(unsigned most, const OwnUnit& unit, std::string_view port, unsigned low = 0) {
  const auto found = unit.widths.find(port);
  if (found == unit.widths.end()) return most;
  return std::min(most, found->second - std::min(low, found->second));
}

[[noreturn]] void refuse_for_unit(const RunConfig& config, std::string_view why) {
  throw InputError(fmt::format("--rtl-dir {}: your {} {}", config.rtl_dir, kUnitModule, why));
}

void fit_widths(const OwnUnit& unit, const Settings& given, RunConfig& config) {
  const Geometry& geometry = config.os.geometry;
  if (const unsigned bits = unit.widths.at("vaddr_i"); bits < geometry.address_bits()) {
    refuse_for_unit(
        config,
        fmt::format("has a vaddr_i of {0} bits, and this machine's addresses have {1}. "
                    "Give your course's geometry, as in --address-bits {0} --page-size SIZE.",
                    bits, geometry.address_bits()));
  }
  if (unit.frame_bits(geometry) == 0) {
    refuse_for_unit(config,
                    fmt::format("has no room for a frame's number above the {} bits of offset. "
                                "Give your course's --page-size.",
                                geometry.offset_bits()));
  }
  const std::uint64_t frames = bit(unit.frame_bits(geometry));
  if (config.os.frames > frames && given.count("frames") != 0)
    refuse_for_unit(config,
                    fmt::format("has ports for {0} frames. Give --frames {0} or fewer.", frames));
  config.os.frames = static_cast<std::uint32_t>(std::min<std::uint64_t>(config.os.frames, frames));
  if (const std::uint64_t asids = bit(unit.asid_bits(geometry));
      config.os.asids > asids && given.count("asids") != 0)
    refuse_for_unit(
        config,
        fmt::format("has an asid_i for {0} address spaces. Give --asids {0} or fewer.", asids));
  config.os.aligns_tables = true;
  config.os.asids = static_cast<std::uint32_t>(
      std::min<std::uint64_t>(config.os.asids, bit(unit.asid_bits(geometry))));
}

void refuse_what_it_lacks(const OwnUnit& unit, const RunConfig& config) {
  if (config.refill != unit.refill()) {
    refuse_for_unit(config, fmt::format("has the ports for --refill {}. Drop --refill.",
                                        name_of(unit.refill())));
  }
  if (config.lockstep) refuse_for_unit(config, "has no model to be in step with. Drop --lockstep.");
  if (config.os.rm != RmMode::kHardware || !config.os.no_execute.empty())
    refuse_for_unit(config, "is told of neither --rm nor --no-execute. Drop it.");
  if (!config.os.read_only.empty() && !unit.has("store_i"))
    refuse_for_unit(config, "has no store_i. Add it, or drop --read-only.");
  if (config.os.lazy_fence && !unit.keeps_r_and_m())
    refuse_for_unit(config,
                    "leaves R to the bench, which sets it at every access. Drop --lazy-fence.");
  if (config.needs().tracker.kind == TrackerKind::kTlb)
    refuse_for_unit(config, "has no place for stamps. Choose another hw= than tlb.");
}

void refuse_shapes_of_our_tlbs(const OwnUnit& unit, const Settings& given,
                               const RunConfig& config) {
  if (config.tlb_entries == 0 || (!unit.entries && given.count("tlb-entries") != 0))
    refuse_for_unit(config,
                    "sets its own size. Drop --tlb-entries, or give it a parameter Entries.");
  for (const auto& [option, is_changed] :
       {std::pair{"tlb-ways", config.tlb_ways != config.tlb_entries},
        {"tlb-policy", given.count("tlb-policy") != 0},
        {"tlb-latency", config.tlb_latency != 1},
        {"itlb-entries", config.itlb_entries != 0},
        {"l2-tlb-entries", config.l2_tlb_entries != 0},
        {"walk-cache", config.walk_cache != 0}}) {
    if (!is_changed) continue;
    refuse_for_unit(config,
                    fmt::format("is all of translation, so --{} has nothing to shape. Drop it{}.",
                                option, config.machine.empty() ? "" : ", and --machine"));
  }
}

}  // namespace

unsigned OwnUnit::frame_bits(const Geometry& geometry) const {
  unsigned bits = narrowed(geometry.ppn_bits(), *this, "paddr_o", geometry.offset_bits());
  bits = narrowed(bits, *this, "frame_i");
  bits = narrowed(bits, *this, "mem_rdata_i", pte::kPpnShift);
  return narrowed(bits, *this, "mem_wdata_o", pte::kPpnShift);
}

unsigned OwnUnit::table_bits(const Geometry& geometry) const {
  const unsigned bits =
      kTableBits + narrowed(geometry.ppn_bits(), *this, "mem_rdata_i", pte::kPpnShift);
  return narrowed(narrowed(bits, *this, "mem_addr_o"), *this, "root_i");
}

unsigned OwnUnit::asid_bits(const Geometry& geometry) const {
  return narrowed(geometry.asid_bits(), *this, "asid_i");
}

void register_own_unit(const std::string& rtl_dir, OwnUnit unit) {
  own_units().emplace(rtl_dir, std::move(unit));
}

const OwnUnit* own_unit_in(std::string_view rtl_dir) {
  const auto found = own_units().find(rtl_dir);
  return found != own_units().end() ? &found->second : nullptr;
}

Settings with_own_unit(Settings settings) {
  const auto folder = settings.find("rtl-dir");
  const OwnUnit* unit = folder != settings.end() ? own_unit_in(folder->second) : nullptr;
  if (unit == nullptr) return settings;
  settings.emplace("refill", name_of(unit->refill()));
  if (unit->entries) settings.emplace("tlb-entries", std::to_string(*unit->entries));
  return settings;
}

void fit_to_own_unit(const Settings& given, RunConfig& config) {
  const OwnUnit* unit = own_unit_in(config.rtl_dir);
  if (unit == nullptr) return;
  fit_widths(*unit, given, config);
  refuse_what_it_lacks(*unit, config);
  refuse_shapes_of_our_tlbs(*unit, given, config);
}

}  // namespace pagewave
