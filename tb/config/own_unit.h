// A user's own translation unit, in place of the TLB and the walker. What it can do is told by
// which ports it has; docs/own-ports.md lists them.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "tb/config/options.h"

namespace pagewave {

inline constexpr std::string_view kUnitModule = "translation_unit";

struct OwnUnit {
  std::map<std::string, unsigned, std::less<>> widths;  // of the ports that it has
  std::optional<std::uint64_t> entries;                 // the default of its parameter Entries

  bool has(std::string_view port) const { return widths.count(port) != 0; }
  RefillBy refill() const { return has("write_i") ? RefillBy::kSoftware : RefillBy::kHardware; }
  // Whether R and M get to the page tables through it. If not, the bench sets them.
  bool keeps_r_and_m() const { return has("store_i") && (has("write_i") || has("mem_write_o")); }

  // How much its narrowest port lets through of a frame's number, and of a page table's address.
  unsigned frame_bits(const Geometry& geometry) const;
  unsigned table_bits(const Geometry& geometry) const;
  unsigned asid_bits(const Geometry& geometry) const;
};

// make_config then knows of it.
void register_own_unit(const std::string& rtl_dir, OwnUnit unit);
// Null if the folder has none.
const OwnUnit* own_unit_in(std::string_view rtl_dir);

// Adds the options that follow from the unit's ports, where they were not given.
Settings with_own_unit(Settings settings);
// Refuses what the unit cannot do, and lowers defaults that its ports are too narrow for.
void fit_to_own_unit(const Settings& given, RunConfig& config);

}  // namespace pagewave
