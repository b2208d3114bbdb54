#include "tb/cost/energy.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "tb/cost/at_node.h"
#include "tb/cost/real_design.h"
#include "tb/output/scheme_cost.h"

namespace pagewave {
namespace {

// Assumed: the middle of the 1.3 to 2.6 nJ in Horowitz's talk at ISSCC 2014.
constexpr double kDramAccessPj = 2000;

double count_at(const Json& result, const std::string& pointer) {
  return result.value(Json::json_pointer(pointer), 0.0);
}

double tracker_pj(const MmuConfig& mmu, const std::vector<RamShape>& arrays, const Json& result,
                  Nanometres node) {
  const TrackerInfo& info = tracker_info(mmu.tracker.kind);
  const double recorded =
      std::ceil(count_at(result, "/references") / static_cast<double>(mmu.tracker.every));
  const double uses = recorded + count_at(result, "/tracker_events/loads") +
                      (info.sees_pages ? count_at(result, "/evictions") : 0);
  const double searches = count_at(result, "/tracker_events/searches");
  const double ticks = info.takes_ticks ? count_at(result, "/ticks") : 0;
  double energy = 0;
  for (const RamShape& ram : arrays) {
    const SramCost cost = sram_cost(ram, node);
    const auto words = static_cast<double>(ram.words);
    energy += searches * (info.history == History::kScores ? words : 1) * cost.read_pj;
    if (ram.writes == 0) continue;  // the mask of candidates, which only a search reads
    energy += uses * (ram.reads * cost.read_pj + ram.writes * cost.write_pj) +
              count_at(result, "/tracker_events/reads") * cost.read_pj +
              ticks * words * (cost.read_pj + cost.write_pj);
  }
  return energy;
}

struct MemoryEnergy {
  double accesses = 0;  // that were asked for
  double caches_pj = 0;
  double dram_pj = 0;
};

// Each access and write-back is priced as a read of one word of the cache's data.
MemoryEnergy memory_energy(const RunConfig& config, const Json& result, Requester requester,
                           Nanometres node) {
  const std::string who(name_of(requester));
  MemoryEnergy energy;
  for (const CacheLevel level : kCacheLevels) {
    if (!config.caches[level].is_fitted()) continue;
    const std::string counts = "/caches/" + std::string(name_of(level)) + "/by/" + who;
    const double accesses = count_at(result, counts + "/accesses");
    if (level == CacheLevel::kL1) energy.accesses = accesses;
    energy.caches_pj += (accesses + count_at(result, counts + "/writebacks")) *
                        sram_cost(data_array_of(config.caches[level]), node).read_pj;
  }
  const double in_dram = count_at(result, "/memory/" + who + "/reads") +
                         count_at(result, "/memory/" + who + "/writes");
  energy.dram_pj = in_dram * kDramAccessPj;
  if (!config.caches.caches_tables) energy.accesses = in_dram;
  return energy;
}

// Of their data alone.
double cache_leakage_mw(const HierarchyConfig& caches, Nanometres node) {
  double leakage = 0;
  for (const CacheLevel level : kCacheLevels) {
    if (caches[level].is_fitted())
      leakage += sram_cost(data_array_of(caches[level]), node).leakage_mw;
  }
  return leakage;
}

}  // namespace

Json energy_of_run(const RunConfig& config, const Json& result, Nanometres node) {
  const MmuConfig mmu = hardware_for(config).mmu;
  const Json counted = result.value(Json::json_pointer("/cost/tracker/flip_flops"), Json());
  if (config.needs().future || (!state_bits_of(mmu) && counted.is_null())) return {};
  const std::vector<RamShape> arrays =
      powered_arrays(mmu, counted.is_null() ? 0 : counted.get<std::uint64_t>());
  const double added =
      count_at(result, "/scheme/memory_reads") + count_at(result, "/scheme/memory_writes");
  MemoryEnergy scheme{added, 0, added * kDramAccessPj};
  Json whole;
  if (config.caches.has_caches()) {
    // The caches do not tell the policy's accesses from the fault handler's, so they are shared
    // out.
    const MemoryEnergy tracker = memory_energy(config, result, Requester::kTracker, node);
    const MemoryEnergy os = memory_energy(config, result, Requester::kOs, node);
    const double policys_share =
        std::clamp((added - tracker.accesses) / std::max(1.0, os.accesses), 0.0, 1.0);
    scheme = {added, tracker.caches_pj + policys_share * os.caches_pj,
              tracker.dram_pj + policys_share * os.dram_pj};
    double all = 0;
    for (std::size_t who = 0; who < kRequesters; ++who) {
      const MemoryEnergy part = memory_energy(config, result, static_cast<Requester>(who), node);
      all += part.caches_pj + part.dram_pj;
    }
    whole = all * 1e-6;
  }
  double leakage_mw = 0;
  for (const RamShape& ram : arrays) leakage_mw += sram_cost(ram, node).leakage_mw;
  double in_tracker = tracker_pj(mmu, arrays, result, node);
  if (const auto buffer = write_buffer_of(config)) {
    const SramCost cost = sram_cost(*buffer, node);
    leakage_mw += cost.leakage_mw;
    in_tracker += memory_energy(config, result, Requester::kTracker, node).accesses *
                  (cost.write_pj + cost.read_pj);
  }
  const double run_ns = 1000 * count_at(result, "/cycles") / config.clock_mhz;
  const double leaked_pj = leakage_mw * run_ns;
  const double caches_leaked_pj = cache_leakage_mw(config.caches, node) * run_ns;
  return {{"tracker", in_tracker * 1e-6},
          {"added_caches", scheme.caches_pj * 1e-6},
          {"added_dram", scheme.dram_pj * 1e-6},
          {"leakage_itrs_hp", leaked_pj * 1e-6},
          {"scheme", (in_tracker + scheme.caches_pj + scheme.dram_pj + leaked_pj) * 1e-6},
          {"all_caches_and_dram", whole},
          {"cache_leakage_itrs_hp",
           config.caches.has_caches() ? Json(caches_leaked_pj * 1e-6) : Json()}};
}

}  // namespace pagewave
