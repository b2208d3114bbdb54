#include "tb/sweep/lists.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"
#include "sw/text/keys.h"
#include "tb/config/cache_options.h"
#include "tb/config/quantities.h"

namespace pagewave {
namespace {

std::uint64_t range_end(std::string_view option, std::string_view text) {
  constexpr Bounds kAny{0, bit(62)};
  if (option == "page-size" || option == "memory" || describes_cache(option))
    return read_bytes(option, text, kAny);
  const bool is_time = option.find("latency") != std::string_view::npos || option == "disk-seek";
  return is_time ? read_duration(option, text, kAny) : read_count(option, text, kAny);
}

void expand_range(std::string_view option, std::string_view range,
                  std::vector<std::string>& values) {
  const std::size_t dots = range.find("..");
  const std::size_t plus = range.find('+', dots);
  const bool doubles = plus == std::string_view::npos;
  const std::uint64_t first = range_end(option, range.substr(0, dots));
  const std::uint64_t last = range_end(option, range.substr(0, plus).substr(dots + 2));
  const std::uint64_t step = doubles ? 1 : range_end(option, range.substr(plus + 1));
  if (first > last || step == 0) {
    refuse_value(option, range, "a range rises: 8..1024 doubles, and 1..9+2 steps by 2.");
  }
  // A time keeps a unit, since its cycles depend on the clock.
  const auto has_unit = [](std::string_view end) { return end.back() == 's'; };
  const std::string unit =
      has_unit(range.substr(0, dots)) || has_unit(range.substr(0, plus)) ? "ns" : "";
  for (std::uint64_t value = first; value <= last; value += doubles && value > 0 ? value : step) {
    values.push_back(std::to_string(value) + unit);
    require_few_points(values.size());
  }
  if (doubles && values.back() != std::to_string(last) + unit) {
    fmt::print(stderr, "--{}: {} doubles, so it ends at {}. For every value, write {}+1.\n", option,
               range, values.back(), range);
  }
}

// Every combination of the values of one item's keys. The last key varies fastest.
std::vector<std::string> expand_keys(std::string_view option, std::string item) {
  std::replace(item.begin(), item.end(), '/', ',');
  const std::vector<std::string_view> pieces = split(item, ':');
  std::vector<std::string> combinations = {std::string(pieces.front())};
  if (describes_cache(option)) combinations = expand_list(option, pieces.front());
  for (std::size_t index = 1; index < pieces.size(); ++index) {
    const std::size_t value_at = pieces[index].find('=') + 1;
    const std::vector<std::string> values = expand_list(option, pieces[index].substr(value_at));
    require_few_points(combinations.size() * values.size());
    std::vector<std::string> longer;
    for (const std::string& start : combinations) {
      for (const std::string& value : values) {
        longer.push_back(fmt::format("{}:{}{}", start, pieces[index].substr(0, value_at), value));
      }
    }
    combinations = std::move(longer);
  }
  return combinations;
}

}  // namespace

void require_few_points(std::uint64_t count) {
  if (count <= kMostSweepPoints) return;
  throw InputError(fmt::format("the sweep has more than {} points, the limit. Shorten its lists.",
                               with_commas(kMostSweepPoints)));
}

std::vector<std::string> expand_list(std::string_view option, std::string_view text) {
  std::vector<std::string> values;
  for (const std::string_view item : split(text, ',')) {
    if (item.find("..") != std::string_view::npos && option != "rtl-dir") {
      expand_range(option, item, values);
    } else {
      values.emplace_back(item);
    }
  }
  return values;
}

std::vector<std::string> expand_keyed_list(std::string_view option, std::string_view text,
                                           const std::vector<std::string_view>& names) {
  std::vector<std::string> items;
  for (const std::string_view piece : split(text, ',')) {
    const bool is_name = std::count(names.begin(), names.end(), KeyValues::name_in(piece)) != 0;
    // Only a size is followed by keys, or has a unit.
    const bool is_size =
        describes_cache(option) && piece.find_first_of(":KMGkmg") != std::string_view::npos;
    if (is_name || is_size || items.empty() || items.back().find('=') == std::string::npos) {
      items.emplace_back(piece);
    } else {
      items.back() += fmt::format(",{}", piece);
    }
  }
  std::vector<std::string> values;
  for (const std::string& item : items) {
    for (std::string& value : expand_keys(option, item)) values.push_back(std::move(value));
    require_few_points(values.size());
  }
  return values;
}

}  // namespace pagewave
