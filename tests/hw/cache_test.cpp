// The host's quick answers about a cache must be those of looking at every line.
#include "hw/cache/cache.h"

#include "hw/arch/random.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

struct CacheShape {
  const char* name;
  std::uint32_t sets;
  std::uint32_t ways;
  std::uint64_t page_bytes;
  std::uint64_t first_address;
};

class QuickCache : public testing::TestWithParam<CacheShape> {
 protected:
  // In the order of the sets, from that of the range's first line.
  static std::vector<Cache::Slot> scan(const Cache& cache, ByteRange range) {
    const CacheConfig& config = cache.config();
    std::vector<Cache::Slot> slots;
    for (std::uint64_t step = 0; step < config.lines(); ++step) {
      const auto slot = static_cast<Cache::Slot>(
          (std::uint64_t{config.set_of(range.first)} * config.ways + step) % config.lines());
      const std::uint64_t offset = raw(cache.line_in(slot).range.first) - raw(range.first);
      if (cache.is_valid(slot) && offset < range.bytes) slots.push_back(slot);
    }
    return slots;
  }
};

INSTANTIATE_TEST_SUITE_P(Of, QuickCache,
                         testing::Values(CacheShape{"Usual", 64, 4, 4096, 0},
                                         CacheShape{"SmallPages", 16, 2, 256, 0},
                                         CacheShape{"PagesWiderThanAWay", 8, 4, 8192, 0},
                                         CacheShape{"TwelveSets", 12, 2, 2048, 0},
                                         CacheShape{"HighAddresses", 16, 2, 4096, bit(50)}),
                         [](const auto& shape) { return shape.param.name; });

TEST_P(QuickCache, AgreesWithAScan) {
  constexpr std::uint64_t kPages = 9;
  const CacheShape& shape = GetParam();
  Cache cache({shape.sets, shape.ways}, 1);
  const PhysicalAddress first{shape.first_address};
  Random random(1);
  for (int step = 0; step < 5000; ++step) {
    const PhysicalAddress line = first + random.below(kPages * shape.page_bytes / 64) * 64;
    const std::vector<Cache::Slot> holders = scan(cache, {line, 64});
    ASSERT_EQ(cache.find(line), holders.empty() ? std::nullopt : std::optional(holders.front()));
    if (holders.empty()) cache.fill(cache.choose(line), line);
    if (!random.percent(5)) continue;

    const ByteRange page{first + random.below(kPages) * shape.page_bytes, shape.page_bytes};
    const std::vector<Cache::Slot> slots = cache.slots_holding(page);
    ASSERT_EQ(slots, scan(cache, page)) << step;
    for (const Cache::Slot slot : slots) cache.drop(slot);
  }
}

}  // namespace
}  // namespace pagewave::test
