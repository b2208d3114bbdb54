#include "tb/output/cost_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tb/config/quantities.h"
#include "tb/output/result_columns.h"

namespace pagewave {
namespace {

std::string node_for_reading(const std::vector<Json>& results) {
  const auto built = std::find_if(results.begin(), results.end(), [](const Json& result) {
    return !value_at(result, "/cost/node").is_null();
  });
  if (built == results.end()) return {};
  Table table = naming_columns(results, false);
  add_user_rtl(table, results);
  add_measure(table, results, "SRAM mm2", "/cost/node/sram_mm2");
  add_measure(table, results, "logic mm2", "/cost/node/logic_mm2");
  add_measure(table, results, "% of MMU", "/cost/node/share_of_mmu", 100);
  add_measure(table, results, "% of last cache", "/cost/node/share_of_last_cache", 100);
  add_measure(table, results, "leaks mW", "/cost/node/leakage_mw/itrs_hp");
  add_measure(table, results, "SRAM ns", "/cost/node/sram_ns");
  add_measure(table, results, "logic ns", "/cost/node/logic_ns");
  add_measure(table, results, "MMU's ns", "/cost/node/mmu_ns");
  add_column(table, results, "the clock", [](const Json& result) {
    const Json meets = value_at(result, "/cost/node/meets_clock");
    if (meets.is_null()) return std::string();
    return fmt::format("{} {:.3g} ns", meets ? "meets" : "MISSES",
                       value_at(result, "/cost/node/clock_ns").get<double>());
  });
  return fmt::format(
      "\nThe tracker as a real chip would build it, at {} nm\n{}\n"
      "SRAM and leakage are modelled (CACTI 7, the itrs-hp cell). Logic is synthesized, in a "
      "small\n"
      "copy where it is large, and assumed to shrink with the node. The MMU is without the "
      "tracker.\n"
      "No logic here is pipelined, so judge a tracker's time by the MMU's before the clock's.\n",
      plain_text(value_at(*built, "/cost/node/nm")), table.as_text());
}

std::string fpga_for_reading(const std::vector<Json>& results) {
  const auto built = std::find_if(results.begin(), results.end(), [](const Json& result) {
    return !value_at(result, "/cost/fpga").is_null();
  });
  if (built == results.end()) return {};
  const Json fpga = value_at(*built, "/cost/fpga");
  Table table = naming_columns(results, false);
  add_user_rtl(table, results);
  add_fpga(table, results, "");
  const auto has_unit = [](const Json& result) { return result.at("cost").contains("unit"); };
  const bool are_units = std::all_of(results.begin(), results.end(), has_unit);
  if (!are_units && std::any_of(results.begin(), results.end(), has_unit))
    add_column(table, results, "of", [&](const Json& result) {
      return has_unit(result) ? "your unit alone" : "the whole MMU";
    });
  return fmt::format(
      "\n{} on an {}, which has {} logic cells and {} block RAMs\n{}\n"
      "It is placed and timed in a harness of registers, which the counts leave out.\n",
      are_units ? "Your translation unit alone" : "The whole MMU", plain_text(fpga.at("device")),
      with_commas(fpga.at("capacity").at("logic_cells")),
      plain_text(fpga.at("capacity").at("block_rams")), table.as_text());
}

}  // namespace

std::string costs_for_reading(const std::vector<Json>& results) {
  Table tracker = naming_columns(results, false);
  add_user_rtl(tracker, results);
  Table mmu = tracker;
  Table unit = tracker;
  add_silicon(unit, results, "unit");
  add_figure(tracker, results, "state bits", "/cost/state_bits");
  add_silicon(tracker, results, "tracker");
  add_column(tracker, results, "a real design keeps the state in",
             [](const Json& result) { return plain_text(value_at(result, "/cost/real_storage")); });
  add_silicon(mmu, results, "mmu");

  const auto any_has = [&](const std::string& pointer) {
    return std::any_of(results.begin(), results.end(),
                       [&](const Json& result) { return !value_at(result, pointer).is_null(); });
  };
  const bool has_unit = any_has("/cost/unit/ice40_luts");
  std::string text =
      has_unit ? "Your translation unit alone\n" + unit.as_text() + fpga_for_reading(results) + "\n"
               : "";
  text += (has_unit ? "Beside it, pagewave's tracker for --policy\n" : "The tracker\n") +
          tracker.as_text();
  if (any_has("/cost/mmu/ice40_luts"))
    text += fmt::format("\nThe whole MMU{}\n{}",
                        has_unit ? ", with pagewave's glue round your unit" : "", mmu.as_text());
  if (any_has("/cost/tracker/ice40_luts")) {
    text +=
        "\nState bits are a formula; the rest is measured, with all storage as flip-flops and no "
        "wires.\n";
  }
  if (any_has("/cost/tracker/area")) {
    text += fmt::format(
        "Cells, area and path are on {}, whose unit of area is taken to be a square micron.\n",
        plain_text(value_at(results.front(), "/cost/library")));
  }
  return text + node_for_reading(results) + (has_unit ? "" : fpga_for_reading(results));
}

std::string energy_for_reading(const Json& result) {
  if (result.at("energy_uj").is_null()) return {};
  Table table{{}, {{}}};
  for (const auto& [title, key] : {std::pair{"in the tracker", "tracker"},
                                   {"added in caches", "added_caches"},
                                   {"added in DRAM", "added_dram"},
                                   {"leaked", "leakage_itrs_hp"},
                                   {"sum", "scheme"},
                                   {"all caches and DRAM", "all_caches_and_dram"},
                                   {"leaked by caches", "cache_leakage_itrs_hp"}}) {
    add_measure(table, {result}, title, fmt::format("/energy_uj/{}", key));
  }
  return "\nEnergy of the scheme in this run, in microjoules\n" + table.as_text() +
         "\nArrays and caches are modelled, and logic is left out. A DRAM access is assumed to "
         "take 2 nJ.\n";
}

}  // namespace pagewave
