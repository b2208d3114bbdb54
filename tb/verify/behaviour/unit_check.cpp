// The rounds that a user's translation unit is put through, and what is measured of it.
// There is one access for every two of --cycles, in one or two address spaces, to pages that differ
// from each other in one bit.
#include "tb/verify/behaviour/address_spaces.h"
#include "tb/verify/behaviour/unit_round.h"

namespace pagewave {
namespace {

constexpr std::uint64_t kMostEntriesSought = 1024;

class UnitCheck {
 public:
  UnitCheck(const OwnUnit& unit, const Geometry& geometry, MmuTrial& trial)
      : unit_(unit), geometry_(geometry), trial_(trial) {}

  // Returns whether every answer was right.
  bool play_rounds(const VerifyOptions& options) {
    Random random(options.seed);
    bool is_right = true;
    std::vector<Page> pages;
    for (std::uint64_t accesses = 0; accesses < transactions_for(options);) {
      // The same pages again, in other frames, show what a reset has left behind.
      if (pages.empty() || random.percent(85))
        pages = pages_one_bit_apart(geometry_, 2 + random.below(bit(1 + random.below(8))), random);
      UnitRound round(unit_, geometry_, pages, 1 + random.below(2), trial_, random);
      accesses += play(round, random);
      is_right &= round.is_right();
    }
    return is_right;
  }

  // With loads from neighbouring pages, and whatever the seed.
  void measure() {
    std::uint64_t entries = 0;
    for (std::uint64_t step = 1; entries + step <= kMostEntriesSought && holds(entries + step);
         step *= 2)
      entries += step;
    for (std::uint64_t step = bit(ceil_log2(entries + 1)) / 2; step > 0; step /= 2) {
      if (holds(entries + step)) entries += step;
    }
    trial_.measure("entries seen in use", {entries, 1}, "");

    Random fixed(1);
    UnitRound round(unit_, geometry_, first_pages(2 * std::max<std::uint64_t>(entries, 1)), 1,
                    trial_, fixed);
    Random loads(1);
    Mean hits, lru_hits, hit_latency;
    std::vector<UnitRound::Place> by_use;  // the latest first
    for (std::uint64_t left = 2000 + 50 * entries; left > 0 && round.is_right(); --left) {
      const UnitRound::Place place =
          loads.below(loads.percent(80) ? (round.places() + 3) / 4 : round.places());
      round.rest(2);
      const UnitRound::Outcome outcome = round.access(place, Access::kLoad);
      hits.add(outcome.hit ? 100 : 0);
      if (outcome.hit) hit_latency.add(outcome.latency);
      const auto found = std::find(by_use.begin(), by_use.end(), place);
      lru_hits.add(found != by_use.end() ? 100 : 0);
      if (found != by_use.end()) by_use.erase(found);
      by_use.insert(by_use.begin(), place);
      if (by_use.size() > entries) by_use.pop_back();
    }
    trial_.measure("hit rate", hits, "%");
    trial_.measure("hit rate of as many entries under LRU", lru_hits, "%");
    trial_.measure("hit latency", hit_latency, "cycles");
  }

 private:
  // Returns how many accesses it was to make.
  std::uint64_t play(UnitRound& round, Random& random) const {
    const std::uint64_t accesses = 40 + 6 * round.places();
    // Few changes let a large TLB fill, even if each of them flushes it.
    const std::uint64_t changes = round.places() > 8 && random.percent(60) ? 1 : 15;
    UnitRound::Place place = 0;
    for (std::uint64_t left = accesses; left > 0 && round.is_right(); --left) {
      // The places of one address space lie together, and a switch may flush.
      const std::uint64_t reach =
          random.percent(changes) ? round.places() : (round.places() + 1) / 2;
      if (random.percent(70))
        place = (place / reach * reach + random.below(reach)) % round.places();
      while (random.percent(changes))
        round.change(random.percent(60) ? place : random.below(round.places()));
      round.rest(random.percent(70) ? 0 : random.below(4));
      const bool stores = unit_.has("store_i") && random.percent(40);
      round.access(place, stores ? Access::kStore : Access::kLoad);
    }
    return accesses;
  }

  std::vector<Page> first_pages(std::uint64_t count) const {
    std::vector<Page> pages;
    for (std::uint64_t page = 0; page < std::min(count, bit(geometry_.page_bits())); ++page)
      pages.push_back(Page{page});
    return pages;
  }

  // Whether a pass over so many pages comes to hit them all. Random replacement may need several.
  bool holds(std::uint64_t pages) {
    constexpr int kMostPasses = 20;
    Random fixed(1);
    UnitRound round(unit_, geometry_, first_pages(pages), 1, trial_, fixed);
    for (int pass = 0; pass < kMostPasses && round.places() == pages && round.is_right(); ++pass) {
      bool all_hit = true;
      for (UnitRound::Place place = 0; place < pages; ++place)
        all_hit &= round.access(place, Access::kLoad).hit;
      if (all_hit) return true;
    }
    return false;
  }

  const OwnUnit& unit_;
  Geometry geometry_;
  MmuTrial& trial_;
};

}  // namespace

Findings check_unit(const OwnUnit& unit, const MmuConfig& config, const RtlSources& sources,
                    const VerifyOptions& options) {
  MmuTrial trial(mmu_design(config), config, sources, options);
  if (options.netlist == nullptr) trial.draw_insides();
  return trial.run([&] {
    UnitCheck check(unit, config.geometry, trial);
    if (check.play_rounds(options)) check.measure();
  });
}

}  // namespace pagewave
