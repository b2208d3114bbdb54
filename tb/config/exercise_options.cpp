#include "tb/config/exercise_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/config/option_kinds.h"
#include "tb/config/os_options.h"
#include "tb/config/own_unit.h"
#include "tb/config/read_start.h"

namespace pagewave {
namespace {

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool needs_paging(const OptionText& option) {
  const auto is_in = [&](const std::vector<Option>& group) {
    return std::any_of(group.begin(), group.end(),
                       [&](const Option& member) { return member.text.name == option.name; });
  };
  if (is_among(option.name, {"processes", "quantum", "asids"})) return false;
  return is_in(process_options()) || is_in(buffering_options()) ||
         is_among(option.name, {"first-touch", "policy", "tick", "rm", "r-on-load", "lazy-fence",
                                "fault-latency", "scan-latency", "disk-latency", "disk-seek",
                                "disk", "write-buffer"});
}

bool needs_translation(const OptionText& option) {
  return is_among(option.name, {"rtl-dir", "trap-latency"}) ||
         (option.group == kTranslationGroup &&
          !is_among(option.name, {"address-bits", "page-size"}));
}

void refuse_unused_options(const Settings& settings, bool is_physical) {
  for (const Option& option : run_options()) {
    const auto given = settings.find(option.text.name);
    if (given == settings.end()) continue;
    const auto& [name, value] = *given;
    // These two say what holds anyway.
    if ((name == "tlb-entries" && value == "0") ||
        (name == "first-touch" && value == "invalid" && !is_physical))
      continue;
    if (!needs_paging(option.text) && !(is_physical && needs_translation(option.text))) continue;
    refuse_value(
        name, value,
        fmt::format("{}. Drop it{}.",
                    is_physical ? "with --physical there is no TLB, table or fault"
                                : "with root in [start] the tables are fixed, and no page moves",
                    name == "policy" ? "; a cache has its own, as in --l1 1K:policy=fifo" : ""));
  }
}

// The scoreboard keeps one version of a line for each cache.
void refuse_check_of_synonyms(const RunConfig& config) {
  const bool may_share = config.has_given_tables || config.os.start.shares_frames();
  const CacheConfig& l1 = config.caches[CacheLevel::kL1];
  if (config.check && may_share && l1.indexes_virtually &&
      l1.colours(config.os.geometry.page_bytes()) > 1) {
    throw InputError(
        "--check cannot follow the two copies of a line that index=virtual may keep for a shared "
        "frame. Drop it.");
  }
}

void fit_physical_bits(const Settings& given, RunConfig& config) {
  const unsigned offset_bits = config.os.geometry.offset_bits();
  if (!config.has_paging()) {
    if (config.physical_bits == 0 && given.count("frames") != 0)
      config.physical_bits = config.fewest_physical_bits();
    return;
  }
  const unsigned bits = config.physical_bits;
  const unsigned fewest = config.fewest_physical_bits();
  if (bits == 0 || bits >= fewest) return;
  const bool has_own_frames = bits >= offset_bits && frames_in_start(given) == 0;
  refuse_value(
      "physical-bits", std::to_string(bits),
      fmt::format("the frames need {} bits. Give that many{}.", fewest,
                  has_own_frames ? fmt::format(", or --frames {}", bit(bits - offset_bits)) : ""));
}

}  // namespace

std::vector<Option> exercise_options() {
  Option physical =
      flag_option({"physical", "", "0", "addresses are physical, for a question on caches alone"},
                  PAGEWAVE_MEMBER(physical));
  physical.can_be_swept = false;  // it also decides how --refs is read
  return {name_option({"first-touch", "", "disk", "where a page is until it is first used"},
                      PAGEWAVE_MEMBER(os.first_touch)),
          physical,
          number_option(
              {"physical-bits", "N", "0", "the width of a physical address; 0 for the fewest"},
              read_count, {0, 64}, PAGEWAVE_MEMBER(physical_bits))};
}

Settings without_unused_parts(Settings settings) {
  const auto physical = settings.find("physical");
  const bool is_physical = physical != settings.end() && read_flag("physical", physical->second);
  if (!is_physical && !start_gives_tables(settings)) return settings;
  if (is_physical && settings.count("frames") != 0)
    throw InputError(
        "--physical has no frames. In place of --frames or --memory, give --address-bits.");
  refuse_unused_options(settings, is_physical);
  settings.insert({{"policy", "fifo"}, {"frames", "1"}});  // which fits no tracker
  if (!is_physical) return settings;
  settings.insert({{"tlb-entries", "0"},
                   {"itlb-entries", "0"},
                   {"l2-tlb-entries", "0"},
                   {"walk-cache", "0"},
                   {"tlb-storage", "flops"}});
  // The size of a page plays no part, but it must leave a bit for the page.
  if (const auto bits = settings.find("address-bits"); bits != settings.end()) {
    const std::uint64_t width = parse_number(trim(bits->second)).value_or(0);
    if (width > 0 && width <= kTableBits)
      settings.emplace("page-size", std::to_string(bit(width - 1)));
  }
  return settings;
}

void finish_exercise(const Settings& given, RunConfig& config) {
  const FirstTouch first_touch = config.os.first_touch;
  const bool is_exercise =
      first_touch == FirstTouch::kPresent || first_touch == FirstTouch::kInvalid;
  if (is_exercise && config.os.read_ahead > 0) {
    throw InputError(fmt::format(
        "--read-ahead would read pages that are {} by --first-touch. Drop one of the two.",
        name_of(first_touch)));
  }
  if (first_touch == FirstTouch::kInvalid && config.has_paging() && config.os.start.pages.empty()) {
    refuse_value("first-touch", "invalid",
                 "that leaves no valid page. Name some in the [start] of a --config file.");
  }
  if (own_unit_in(config.rtl_dir) != nullptr &&
      (config.has_given_tables || config.os.start.withholds_rights ||
       config.os.start.names_processes)) {
    refuse_value(
        "rtl-dir", config.rtl_dir,
        "a translation_unit takes no [start] with root, rights or process. Drop one of the two.");
  }
  config.sizes_memory_to_trace = first_touch == FirstTouch::kPresent && given.count("frames") == 0;
  refuse_check_of_synonyms(config);
  fit_physical_bits(given, config);
}

void require_known_frames(const RunConfig& config) {
  if (config.sizes_memory_to_trace)
    throw InputError(
        "--first-touch present sizes memory to the trace, which is too late here. Give --frames.");
}

}  // namespace pagewave
