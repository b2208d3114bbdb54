#include "tb/output/geometry_facts.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "tb/config/own_unit.h"

namespace pagewave {
namespace {

// Of one process that uses every page.
std::uint64_t full_table_bytes(const Geometry& geometry) {
  const unsigned page_bits = geometry.bits_below(geometry.levels());
  std::uint64_t entries = 0;
  for (unsigned level = 0; level < geometry.levels(); ++level)
    entries += bit(page_bits - geometry.bits_below(level));
  return entries * geometry.pte_bytes();
}

std::uint64_t tlb_reach_bytes(const RunConfig& config) {
  return config.tlb_entries * config.os.geometry.page_bytes();
}

// Where the sets are no power of two, the set is a remainder and not a field of the address.
std::optional<unsigned> tlb_set_bits(const RunConfig& config) {
  if (config.tlb_entries == 0 || own_unit_in(config.rtl_dir) != nullptr ||
      !is_power_of_two(config.tlb_entries / config.tlb_ways))
    return std::nullopt;
  return std::min(ceil_log2(config.tlb_entries / config.tlb_ways), config.os.geometry.page_bits());
}

// The exact number first, since that is what an answer is checked against.
std::string exact_size(std::uint64_t bytes) {
  const std::string exact = with_commas(bytes) + " B";
  return bytes % 1024 != 0 ? exact : fmt::format("{} ({})", exact, as_bytes(bytes));
}

std::string tlb_reach_line(const RunConfig& config) {
  if (config.tlb_entries == 0 || own_unit_in(config.rtl_dir) != nullptr) return {};
  std::string text = "TLB      reach " + exact_size(tlb_reach_bytes(config));
  if (const auto set_bits = tlb_set_bits(config)) {
    text += fmt::format("; page bits = {} tag + {} set", config.os.geometry.page_bits() - *set_bits,
                        *set_bits);
  }
  return text + "\n";
}

// A given start may scatter the frames, so the highest one decides.
unsigned bits_of_frames(const OsConfig& os) {
  return ceil_log2(os.start.number_of(Frame{os.frames - 1}) + 1);
}

}  // namespace

Json geometry_json(const RunConfig& config, const RunResult& result) {
  const Geometry& geometry = config.os.geometry;
  const std::optional<unsigned> set_bits = tlb_set_bits(config);
  return {{"address_bits", geometry.address_bits()},
          {"page_bits", geometry.page_bits()},
          {"index_bits", geometry.index_widths()},
          {"offset_bits", geometry.offset_bits()},
          {"frame_bits", bits_of_frames(config.os)},
          {"pte_bytes", geometry.pte_bytes()},
          {"full_table_bytes", full_table_bytes(geometry)},
          {"built_tables", result.page_tables},
          {"built_table_bytes", result.page_table_bytes},
          {"tlb_tag_bits", set_bits ? Json(geometry.page_bits() - *set_bits) : Json()},
          {"tlb_set_bits", set_bits ? Json(*set_bits) : Json()},
          {"tlb_reach_bytes",
           own_unit_in(config.rtl_dir) != nullptr ? Json() : Json(tlb_reach_bytes(config))}};
}

std::string geometry_lines(const RunConfig& config, const RunResult& result) {
  const Geometry& geometry = config.os.geometry;
  if (!geometry.is_own()) return {};
  const std::string indices =
      geometry.levels() == 1 ? "" : fmt::format(" ({})", fmt::join(geometry.index_widths(), " + "));
  const unsigned frame_bits = bits_of_frames(config.os);
  return fmt::format(
      "virtual  {} bits = {} page{} + {} offset\n"
      "physical {} bits = {} frame + {} offset, the fewest for these frames\n"
      "tables   {} when full, for one process, with {}-byte PTEs\n"
      "         {} as built, in {} {}\n{}",
      geometry.address_bits(), geometry.page_bits(), indices, geometry.offset_bits(),
      frame_bits + geometry.offset_bits(), frame_bits, geometry.offset_bits(),
      exact_size(full_table_bytes(geometry)), geometry.pte_bytes(),
      exact_size(result.page_table_bytes), with_commas(result.page_tables),
      result.page_tables == 1 ? "table" : "tables", tlb_reach_line(config));
}

}  // namespace pagewave
