#include "tb/cost/fpga.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"
#include "tb/cost/fpga_bounds.h"
#include "tb/cost/fpga_harness.h"
#include "tb/cost/nextpnr.h"
#include "tb/cost/tool_reports.h"
#include "tb/io/cache.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"
#include "tb/io/subprocess.h"
#include "tb/rtl/core_design.h"
#include "tb/rtl/unit_ports.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

// Stops once the arrays that can be RAMs are, and before the slow steps.
std::string storage_script(const FpgaFamily& family) {
  return fmt::format(
      "{} -run :map_ffram\njson -compat-int -o ../design.json A:top t:$*dff* t:$*dlatch* %u "
      "t:$mem* %u %i\n",
      family.synthesis);
}

std::string mapping_script(const FpgaFamily& family) {
  return fmt::format("{}\njson -compat-int -o ../design.json A:top\n", family.synthesis);
}

FpgaNetlist netlist_in(const fs::path& folder, const RtlDesign& design) {
  return read_fpga_netlist(read_file("Yosys's netlist", folder / "design.json", bit(32)),
                           design.top);
}

std::string shortage_by_count(const FpgaCells& cells, const FpgaPart& part) {
  if (cells.block_rams > part.block_rams)
    return shortage_of("block RAMs", cells.block_rams, part.block_rams);
  if (cells.luts > part.logic_cells) return shortage_of("LUTs", cells.luts, part.logic_cells);
  if (cells.flip_flops > part.logic_cells)
    return shortage_of("flip-flops", cells.flip_flops, part.logic_cells);
  return {};
}

// No formula knows a user's unit.
std::string foreseen_shortage(const Flow& flow, const MmuConfig& mmu, const FpgaPart& part) {
  return own_unit_of(flow.sources()) ? "" : shortage_by_formula(mmu, part);
}

Json fpga_json(const FpgaPart& part, const std::optional<FpgaCells>& cells,
               const Placement& placement) {
  return {{"part", part.name},
          {"device", part.device},
          {"luts", cells ? Json(cells->luts) : Json()},
          {"flip_flops", cells ? Json(cells->flip_flops) : Json()},
          {"block_rams", cells ? Json(cells->block_rams) : Json()},
          {"logic_cells", placement.logic_cells ? Json(*placement.logic_cells) : Json()},
          {"mhz", placement.mhz ? Json(std::round(*placement.mhz * 100) / 100) : Json()},
          {"fits", placement.mhz.has_value()},
          {"shortage", placement.mhz ? Json() : Json(placement.shortage)},
          {"capacity", {{"logic_cells", part.logic_cells}, {"block_rams", part.block_rams}}}};
}

}  // namespace

FpgaFlow::FpgaFlow(const std::string& part) : part_(&fpga_part(part)) {
  require_program("yosys", "--fpga", "yosys");
  placer_version_ = placer_version(*part_);
}

RtlDesign FpgaFlow::design_of(const Flow& flow, const MmuConfig& mmu) {
  const std::optional<OwnUnit> unit = own_unit_of(flow.sources());
  return unit ? unit_design(*unit, mmu) : core_design(CoreMmuConfig{mmu});
}

Json FpgaFlow::cost(const Flow& flow, const MmuConfig& mmu) const {
  const RtlDesign design = design_of(flow, mmu);
  if (const std::string shortage = foreseen_shortage(flow, mmu, *part_); !shortage.empty())
    return fpga_json(*part_, std::nullopt, {{}, {}, shortage});
  const auto fill = [&](const fs::path& folder) {
    write_file("the cache", folder / "fpga.json", json_text(measure(flow, design, folder)));
  };
  const fs::path file = cached_folder(key_of(flow, design), fill) / "fpga.json";
  Json json = Json::parse(read_file("the cache", file), nullptr, /*allow_exceptions=*/false);
  if (!json.contains("fits"))
    throw InputError(fmt::format("{} is damaged. Delete its folder.", file.string()));
  return json;
}

bool FpgaFlow::has_cached_cost(const Flow& flow, const MmuConfig& mmu) const {
  return !foreseen_shortage(flow, mmu, *part_).empty() ||
         fs::exists(cache_root() / key_of(flow, design_of(flow, mmu)));
}

std::string FpgaFlow::warnings(const Flow& flow, const MmuConfig& mmu) const {
  const RtlDesign design = design_of(flow, mmu);
  if (!foreseen_shortage(flow, mmu, *part_).empty() || !flow.has_users_module(design)) return {};
  return read_file("the cache", count_storage(flow, design) / "warnings.txt");
}

fs::path FpgaFlow::count_storage(const Flow& flow, const RtlDesign& design) const {
  return flow.run_on_whole(design, storage_script(*part_->family), [&](const fs::path& folder) {
    if (netlist_in(folder, design).cells.latches == 0) return;
    throw InputError(
        fmt::format("{} has a latch, which an FPGA cannot time. Assign that signal on every path.",
                    design.describe()));
  });
}

std::string FpgaFlow::key_of(const Flow& flow, const RtlDesign& design) const {
  Hash hash;
  hash.add(flow.key_of_whole(design, mapping_script(*part_->family)))
      .add(harness_version())
      .add(placer_version_)
      .add(json_text(fpga_json(*part_, std::nullopt, {})));
  return "fpga-" + hash.hex();
}

Json FpgaFlow::measure(const Flow& flow, const RtlDesign& design, const fs::path& folder) const {
  std::string shortage =
      shortage_by_storage(netlist_in(count_storage(flow, design), design).cells, *part_);
  if (!shortage.empty()) return fpga_json(*part_, std::nullopt, {{}, {}, shortage});

  // The parts of a family share this step.
  const fs::path mapped =
      flow.run_on_whole(design, mapping_script(*part_->family),
                        [&](const fs::path& made) { netlist_in(made, design); });
  const FpgaNetlist netlist = netlist_in(mapped, design);
  shortage = shortage_by_count(netlist.cells, *part_);
  if (!shortage.empty()) return fpga_json(*part_, netlist.cells, {{}, {}, shortage});

  const fs::path work = folder / "work";
  fs::create_directory(work);
  fs::create_symlink(mapped / "design.json", work / "design.json");
  add_harness(design.top, netlist.ports, *part_->family, work);
  const Placement placement = place_and_route(*part_, work);
  fs::rename(work / "nextpnr.log", folder / "nextpnr.log");
  fs::remove_all(work);
  return fpga_json(*part_, netlist.cells, placement);
}

}  // namespace pagewave
