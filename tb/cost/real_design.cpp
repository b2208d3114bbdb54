#include "tb/cost/real_design.h"

#include <algorithm>

#include "tb/output/scheme_cost.h"

namespace pagewave {
namespace {

constexpr std::uint64_t kMostSynthesizedBits = 70'000;
constexpr std::uint64_t kMostSynthesizedFrames = 4096;
constexpr std::uint64_t kMostSynthesizedTlbEntries = 256;
constexpr std::uint32_t kFewFrames = 64;
// Two words stay as flip-flops, and stand for the registers at the SRAM's ports.
constexpr std::uint64_t kWordsOfSramCopy = 2;
constexpr std::uint32_t kFewestSetsInSram = 8;

MmuConfig with_frames(MmuConfig mmu, std::uint64_t frames) {
  mmu.frames = static_cast<std::uint32_t>(std::min<std::uint64_t>(mmu.frames, frames));
  return mmu;
}

// State that hardly grows with the frames is a table that they index, and with few frames synthesis
// would drop the entries that none can reach.
MmuConfig flip_flop_copy(const MmuConfig& mmu) {
  const MmuConfig small = with_frames(mmu, kFewFrames);
  const MmuConfig large = with_frames(mmu, kMostSynthesizedFrames);
  return state_bits_of(large).value_or(0) <= 2 * state_bits_of(small).value_or(0) ? large : small;
}

// `reads` are those that a reference makes within a cycle.
void move_to_sram(std::string_view name, TlbConfig& tlb, const Geometry& geometry, unsigned reads,
                  std::vector<RamShape>& rams) {
  if (tlb.sets < kFewestSetsInSram) return;
  const unsigned asid_level_and_flags = geometry.asid_bits() + 2 + 7;
  rams.push_back({name, tlb.sets,
                  std::uint64_t{tlb.ways} *
                      (geometry.page_bits() + geometry.ppn_bits() + asid_level_and_flags),
                  RamPorts::kOne, reads});
  tlb.sets = 1;
}

// The machine with its tracker's table cut down, if a real chip would keep that in SRAM.
std::optional<MmuConfig> without_table(const MmuConfig& mmu, const TrackerTable& table) {
  MmuConfig copy = mmu;
  if (table.key.empty()) {
    copy = real_mmu_without_tracker(mmu).machine;
    copy.tracker = mmu.tracker;
    if (copy.first_level_entries() == mmu.first_level_entries()) return std::nullopt;
  } else {
    const std::uint64_t sets = table.rams.front().words;
    if (sets < kFewestSetsInSram) return std::nullopt;
    copy.tracker.keys.at(std::string(table.key)) /= sets / kWordsOfSramCopy;
  }
  return with_frames(copy, kMostSynthesizedFrames);
}

}  // namespace

bool tracker_fits_synthesis(const MmuConfig& mmu) {
  if (mmu.tracker.kind == TrackerKind::kNone) return true;
  return mmu.frames <= kMostSynthesizedFrames &&
         (!state_bits_of(mmu) ||
          make_tracker(mmu.tracker_config())->synthesis_bits() <= kMostSynthesizedBits);
}

bool tlbs_fit_synthesis(const MmuConfig& mmu) {
  return mmu.first_level_entries() + (mmu.l2_tlb ? mmu.l2_tlb->entries() : 0) + mmu.walk_cache <=
         kMostSynthesizedTlbEntries;
}

RealDesign real_tracker(const MmuConfig& mmu) {
  RealDesign design;
  const TrackerInfo& info = tracker_info(mmu.tracker.kind);
  design.rams = info.rams(mmu.tracker, mmu.frames);
  const auto build_logic_as = [&design](const MmuConfig& machine) {
    design.machine = machine;
    design.logic = in_flip_flops(tracker_design(machine));
  };
  const TrackerTable table =
      info.table != nullptr ? info.table(mmu.tracker_config()) : TrackerTable{};
  if (const auto cut = table.rams.empty() ? std::nullopt : without_table(mmu, table)) {
    design.rams = table.rams;
    if (tracker_fits_synthesis(*cut)) build_logic_as(*cut);
  } else if (!design.rams.empty()) {
    const std::uint64_t words = design.rams.front().words;
    build_logic_as(with_frames(mmu, kWordsOfSramCopy * ((mmu.frames + words - 1) / words)));
    const std::uint64_t mask_words = (mmu.frames + FrameSet::kWordBits - 1) / FrameSet::kWordBits;
    if (searches_on_chip(mmu.tracker))
      design.rams.push_back({"candidates", mask_words, FrameSet::kWordBits});
  } else if (tracker_fits_synthesis(mmu)) {
    build_logic_as(mmu);
  } else if (const MmuConfig copy = flip_flop_copy(mmu);
             state_bits_of(mmu) && tracker_fits_synthesis(copy)) {
    build_logic_as(copy);
    design.scale =
        std::max(1.0, ratio(state_bits_of(mmu).value_or(0), state_bits_of(copy).value_or(0)));
  }
  return design;
}

RealDesign real_mmu_without_tracker(const MmuConfig& mmu) {
  RealDesign design;
  MmuConfig& copy = design.machine = mmu;
  copy.tracker = {};
  move_to_sram("tlb", copy.tlb, mmu.geometry, /*reads=*/1, design.rams);
  if (copy.itlb) move_to_sram("itlb", *copy.itlb, mmu.geometry, /*reads=*/1, design.rams);
  if (copy.l2_tlb) move_to_sram("l2_tlb", *copy.l2_tlb, mmu.geometry, /*reads=*/0, design.rams);
  if (tlbs_fit_synthesis(copy)) design.logic = mmu_design(copy);
  return design;
}

std::optional<RamShape> write_buffer_of(const RunConfig& config) {
  const TrackerSpec tracker = config.needs().tracker;
  if (config.caches.write_buffer == 0 || !tracker_info(tracker.kind).writes_to_memory())
    return std::nullopt;
  const unsigned frame_bits = index_width(config.os.frames);
  const unsigned place_and_word = tracker.log_entries > 0
                                      ? index_width(tracker.log_entries) + frame_bits
                                      : frame_bits + tracker.bits;
  return RamShape{"write buffer", config.caches.write_buffer,
                  place_and_word, RamPorts::kReadAndWrite,
                  /*reads=*/0,    /*writes=*/1};
}

RamShape data_array_of(const CacheConfig& cache) { return {"data", (cache.bytes() + 7) / 8, 64}; }

}  // namespace pagewave
