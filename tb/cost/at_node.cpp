#include "tb/cost/at_node.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tb/cost/quick_designs.h"
#include "tb/cost/real_design.h"
#include "tb/output/scheme_cost.h"

namespace pagewave {
namespace {

// Past this, the wires and multiplexers of the real thing would be much slower than the copy's.
constexpr double kMostScaleThatKeepsSpeed = 4;

using Measure = std::optional<double>;

Json or_null(Measure figure) { return figure ? Json(*figure) : Json(); }

struct Block {
  double sram_mm2 = 0;
  double sram_ns = 0;  // that one reference keeps the slowest array busy
  Measure logic_mm2;
  Measure logic_ns;

  Measure area_mm2() const { return logic_mm2 ? Measure(*logic_mm2 + sram_mm2) : std::nullopt; }
  double slowest_ns() const { return std::max(sram_ns, logic_ns.value_or(0)); }
};

// An MMU is synthesized round a hole for its tracker, which must be filled before it is timed.
std::vector<RtlDesign> with_its_parts(const RtlDesign& logic, const MmuConfig& machine) {
  if (logic.top != "mmu") return {logic};
  return {in_flip_flops(tracker_design(machine)), logic};
}

// Ideal scaling carries the logic: lengths and delays shrink as the node does.
Block measure(const RealDesign& design, const Flow& flow, const CostOptions& options) {
  Block block;
  for (const RamShape& ram : design.rams) {
    const SramCost cost = sram_cost(ram, options.node);
    block.sram_mm2 += cost.area_mm2;
    block.sram_ns =
        std::max(block.sram_ns, ram.reads * cost.access_ns + ram.writes * cost.cycle_ns);
  }
  if (!design.logic || !options.liberty_node || is_left_out(*design.logic, design.machine, options))
    return block;
  const double shrink = ratio(raw(options.node), raw(*options.liberty_node));
  if (const Measure area = flow.on_library(*design.logic).area)
    block.logic_mm2 = *area * 1e-6 * shrink * shrink * design.scale;
  if (const Measure path = flow.critical_path(with_its_parts(*design.logic, design.machine)))
    block.logic_ns = *path * shrink;
  return block;
}

Measure last_cache_mm2(const HierarchyConfig& caches, Nanometres node) {
  Measure area;
  for (const CacheLevel level : kCacheLevels) {
    if (caches[level].is_fitted()) area = sram_cost(data_array_of(caches[level]), node).area_mm2;
  }
  return area;
}

Json share(Measure part, Measure whole) { return part && whole ? Json(*part / *whole) : Json(); }

std::optional<std::uint64_t> kept_bits(const MmuConfig& mmu, const RealDesign& design,
                                       const Flow& flow, const CostOptions& options) {
  if (state_bits_of(mmu) || !design.logic || is_left_out(*design.logic, design.machine, options))
    return state_bits_of(mmu);
  return flow.on_library(*design.logic).flip_flops;
}

void add_leakage(Json& json, const RunConfig& config, std::optional<std::uint64_t> bits,
                 Nanometres node) {
  double hp = 0;
  Measure lstp = sram_cost({"", 1, 1}, node).lstp_leakage_mw ? Measure(0) : std::nullopt;
  std::vector<RamShape> rams = powered_arrays(hardware_for(config).mmu, bits.value_or(0));
  if (const auto buffer = write_buffer_of(config)) rams.push_back(*buffer);
  for (const RamShape& ram : rams) {
    const SramCost cost = sram_cost(ram, node);
    hp += cost.leakage_mw;
    if (lstp) *lstp += cost.lstp_leakage_mw.value_or(0);
  }
  const bool is_known = bits.has_value();
  json["leakage_mw"] = {{"itrs_hp", is_known ? Json(hp) : Json()},
                        {"itrs_lstp", is_known ? or_null(lstp) : Json()}};
}

}  // namespace

std::vector<RamShape> powered_arrays(const MmuConfig& mmu, std::uint64_t counted) {
  std::vector<RamShape> rams = real_tracker(mmu).rams;
  const std::uint64_t bits = state_bits_of(mmu).value_or(counted);
  if (rams.empty() && bits > 0)
    rams.push_back(
        {"flip-flops", (bits + 63) / 64, 64, RamPorts::kReadAndWrite, /*reads=*/1, /*writes=*/1});
  return rams;
}

Json cost_at_node(const RunConfig& config, const Flow& flow, const CostOptions& options) {
  const MmuConfig mmu = hardware_for(config).mmu;
  RealDesign design = real_tracker(mmu);
  if (const auto buffer = write_buffer_of(config)) design.rams.push_back(*buffer);
  const Block tracker = measure(design, flow, options);
  const Block rest = measure(real_mmu_without_tracker(mmu), flow, options);
  const Measure last_cache = last_cache_mm2(config.caches, options.node);

  const double period = 1000.0 / config.clock_mhz;
  const double slowest = tracker.slowest_ns();
  const bool speed_is_known = tracker.logic_ns && design.scale <= kMostScaleThatKeepsSpeed;
  Json json = {
      {"nm", raw(options.node)},
      {"sram_mm2", tracker.sram_mm2},
      {"logic_mm2", or_null(tracker.logic_mm2)},
      {"logic_copies", design.scale},
      {"area_mm2", or_null(tracker.area_mm2())},
      {"mmu_mm2", or_null(rest.area_mm2())},
      {"last_cache_mm2", or_null(last_cache)},
      {"share_of_mmu", share(tracker.area_mm2(), rest.area_mm2())},
      {"share_of_last_cache", share(tracker.area_mm2(), last_cache)},
      {"sram_ns", tracker.sram_ns},
      {"logic_ns", speed_is_known ? or_null(tracker.logic_ns) : Json()},
      {"mmu_ns", rest.logic_ns ? Json(rest.slowest_ns()) : Json()},
      {"clock_ns", period},
      {"meets_clock", slowest > period || speed_is_known ? Json(slowest <= period) : Json()}};
  add_leakage(json, config, kept_bits(mmu, design, flow, options), options.node);
  return json;
}

}  // namespace pagewave
