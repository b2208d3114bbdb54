#include "tb/output/hierarchy_facts.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace pagewave {
namespace {

Json cache_counts_json(const CacheCounts& counts) {
  return {
      {"accesses", counts.accesses}, {"misses", counts.misses}, {"writebacks", counts.writebacks}};
}

Table::Row cache_row(std::string name, std::string_view who, const CacheCounts& counts) {
  return {std::move(name),
          std::string(who),
          with_commas(counts.accesses),
          with_commas(counts.misses),
          fmt::format("{:.2f}%", 100 * ratio(counts.misses, counts.accesses)),
          with_commas(counts.writebacks)};
}

}  // namespace

Json hierarchy_json(const RunConfig& config, const RunResult& result) {
  Json json = Json::object();
  if (config.itlb_entries > 0) json["itlb_misses"] = result.references.fetch_misses;
  if (config.l2_tlb_entries > 0) {
    json["l2_tlb_hits"] = result.references.l2_tlb_hits;
    json["l2_tlb_misses"] = result.references.l2_tlb_misses();
  }
  if (config.walk_cache > 0) json["walk_cache_hits"] = result.traffic.walk_cache_hits;
  if (!config.caches.has_caches()) return json;

  for (const CacheLevel level : kCacheLevels) {
    if (!config.caches[level].is_fitted()) continue;
    Json& cache = json["caches"][std::string(name_of(level))] =
        cache_counts_json(result.caches.total(level));
    for (std::size_t who = 0; who < kRequesters; ++who)
      cache["by"][std::string(names_of(Requester{}).at(who))] =
          cache_counts_json(result.caches.caches.at(raw(level)).at(who));
  }
  for (std::size_t who = 0; who < kRequesters; ++who) {
    const MemoryCounts& counts = result.caches.memory.at(who);
    json["memory"][std::string(names_of(Requester{}).at(who))] = {{"reads", counts.reads},
                                                                  {"writes", counts.writes}};
  }
  return json;
}

Table cache_table(const RunConfig& config, const RunResult& result) {
  Table table{{"cache", "asked by", "accesses", "misses", "miss rate", "write-backs"}, {}};
  for (const CacheLevel level : kCacheLevels) {
    if (!config.caches[level].is_fitted()) continue;
    const CacheCounts total = result.caches.total(level);
    table.rows.push_back(
        cache_row(fmt::format("{} {}", name_of(level), as_bytes(config.caches[level].bytes())),
                  "all", total));
    for (std::size_t who = 0; who < kRequesters; ++who) {
      const CacheCounts& part = result.caches.caches.at(raw(level)).at(who);
      const bool is_all = part.accesses == total.accesses && part.writebacks == total.writebacks;
      if (part.accesses + part.writebacks > 0 && !is_all)
        table.rows.push_back(cache_row("", names_of(Requester{}).at(who), part));
    }
  }
  if (table.rows.empty()) return table;
  std::uint64_t accesses = 0;
  for (const MemoryCounts& part : result.caches.memory) accesses += part.reads + part.writes;
  table.rows.push_back({"memory", "all", with_commas(accesses), "", "", ""});
  return table;
}

}  // namespace pagewave
