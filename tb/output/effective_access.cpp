#include "tb/output/effective_access.h"

#include <fmt/format.h>

namespace pagewave {
namespace {

// A sum of terms, each some cycles that some of the references pay.
class AccessFormula {
 public:
  explicit AccessFormula(std::uint64_t references) : references_(references) {}

  void always(Cycles cycles, std::string_view words, const std::string& cost = "") {
    add(static_cast<double>(cycles), words, cost.empty() ? std::to_string(cycles) : cost);
  }
  void sometimes(std::uint64_t count, Cycles cycles, std::string_view words,
                 const std::string& cost = "") {
    add(ratio(count, references_) * static_cast<double>(cycles), words,
        fmt::format("{}/{} x {}", count, references_,
                    cost.empty() ? std::to_string(cycles) : cost));
  }
  const EffectiveAccess& sum() const { return sum_; }

 private:
  void add(double cycles, std::string_view words, const std::string& numbers) {
    const std::string_view plus = sum_.in_words.empty() ? "" : " + ";
    sum_.cycles += cycles;
    sum_.in_words += fmt::format("{}{}", plus, words);
    sum_.filled_in += fmt::format("{}{}", plus, numbers);
  }

  std::uint64_t references_;
  EffectiveAccess sum_;
};

void add_translation_terms(const RunConfig& config, const ReferenceCounts& counts,
                           AccessFormula& formula) {
  const unsigned levels = config.os.geometry.levels();
  Cycles walk = levels * config.memory_latency;
  std::string words = "levels x memory";
  std::string walk_cost = fmt::format("{} x {}", levels, config.memory_latency);
  if (config.refill == RefillBy::kSoftware) {
    walk += config.trap_latency;
    words = fmt::format("(trap + {})", words);
    walk_cost = fmt::format("({} + {})", config.trap_latency, walk_cost);
  }
  if (config.tlb_entries == 0) return formula.always(walk, words, walk_cost);
  formula.always(config.tlb_latency, "TLB");
  if (config.l2_tlb_entries == 0)
    return formula.sometimes(counts.tlb_misses, walk, "miss rate x " + words, walk_cost);
  formula.sometimes(counts.tlb_misses, config.l2_tlb_latency, "miss rate x L2 TLB");
  formula.sometimes(counts.l2_tlb_misses(), walk, "L2 TLB miss rate x " + words, walk_cost);
}

// Each miss rate is of all references, and counts only the program's own misses. Below the L1, a
// run's rate includes write-backs that miss, and the time of a single access does not.
void add_data_terms(const RunConfig& config, const RunResult& result, AccessFormula& formula) {
  const std::uint64_t refused = result.references.refused;
  const auto if_served = [&](std::string_view words) {
    if (refused == 0) return formula.always(config.data_latency, words);
    formula.sometimes(result.references.references - refused, config.data_latency,
                      fmt::format("share not refused x {}", words));
  };
  if (!config.caches.has_caches()) return if_served("data");
  const auto of_program = [&](CacheLevel level, std::uint64_t CacheCounts::*count) {
    const auto& counts = result.caches.caches.at(raw(level));
    return counts[raw(Requester::kData)].*count + counts[raw(Requester::kFetch)].*count;
  };
  if (config.caches[CacheLevel::kL1i].is_fitted()) {
    formula.sometimes(of_program(CacheLevel::kL1i, &CacheCounts::accesses),
                      config.caches[CacheLevel::kL1i].latency, "fetch rate x l1i");
    formula.sometimes(of_program(CacheLevel::kL1, &CacheCounts::accesses), config.data_latency,
                      "data rate x l1");
  } else {
    if_served("l1");
  }
  CacheLevel above = CacheLevel::kL1;
  std::uint64_t misses =
      of_program(above, &CacheCounts::misses) + of_program(CacheLevel::kL1i, &CacheCounts::misses);
  for (const CacheLevel level : {CacheLevel::kL2, CacheLevel::kL3, CacheLevel::kMemory}) {
    const bool is_memory = level == CacheLevel::kMemory;
    if (!is_memory && !config.caches[level].is_fitted()) continue;
    formula.sometimes(misses, is_memory ? config.memory_latency : config.caches[level].latency,
                      fmt::format("{} miss rate x {}", name_of(above), name_of(level)));
    if (!is_memory) misses = of_program(level, &CacheCounts::misses);
    above = level;
  }
}

void add_paging_terms(const RunConfig& config, const PagingCounts& paging, AccessFormula& formula) {
  const Cycles disk = config.disk.positioning + config.disk.transfer;
  if (config.os.first_touch != FirstTouch::kZero) {
    return formula.sometimes(
        paging.page_faults + paging.writebacks, disk,
        paging.writebacks == 0 ? "fault rate x disk" : "(fault + write-back rate) x disk");
  }
  formula.sometimes(paging.compulsory_faults, config.os.zeroing_cycles(),
                    "compulsory fault rate x zeroing");
  formula.sometimes(paging.page_faults - paging.compulsory_faults + paging.writebacks, disk,
                    "(capacity fault + write-back rate) x disk");
}

}  // namespace

EffectiveAccess effective_access(const RunConfig& config, const RunResult& result) {
  if (result.references.references == 0) return {0, "no reference was completed", "0"};
  AccessFormula formula(result.references.references);
  if (!config.physical) add_translation_terms(config, result.references, formula);
  add_data_terms(config, result, formula);
  if (config.has_paging()) add_paging_terms(config, result.paging, formula);
  return formula.sum();
}

std::optional<Cycles> textbook_cycles(const RunConfig& config, const Retirement& retirement,
                                      std::uint64_t writebacks) {
  if (retirement.refusal != Refusal::kNone) return std::nullopt;
  const auto one_if = [](bool holds) { return std::uint64_t{holds ? 1U : 0U}; };
  RunResult alone;
  alone.references.references = 1;
  alone.references.tlb_misses = one_if(!retirement.tlb_hit);
  alone.references.l2_tlb_hits = one_if(retirement.l2_tlb_hit);
  alone.paging.page_faults = one_if(retirement.page_fault);
  alone.paging.compulsory_faults = one_if(retirement.is_compulsory);
  alone.paging.writebacks = writebacks;
  for (const CacheLevel level : kCacheLevels) {
    const CacheOutcome outcome = retirement.caches.at(raw(level));
    alone.caches.caches.at(raw(level))[raw(Requester::kData)] = {
        one_if(outcome != CacheOutcome::kNotAsked), one_if(outcome == CacheOutcome::kMiss), 0};
  }
  return static_cast<Cycles>(effective_access(config, alone).cycles);
}

}  // namespace pagewave
