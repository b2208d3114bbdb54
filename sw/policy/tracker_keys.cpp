#include "sw/policy/tracker_keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/policy/ranking.h"

namespace pagewave {
namespace {

template <class Keys>
auto key_named(Keys& keys, std::string_view name) {
  return std::find_if(keys.begin(), keys.end(), [&](const Key& key) { return key.name == name; });
}

void widen(Key& key, const Key& other) {
  key.least = std::min(key.least, other.least);
  key.most = std::max(key.most, other.most);
  for (const std::string_view word : other.words) {
    if (!allows(key, word)) key.words.push_back(word);
  }
}

void refuse_keys_of_others(const TrackerInfo& info, const KeyValues& keys) {
  for (const TrackerInfo& other : all_trackers()) {
    if (info.policy.empty() || other.policy != info.policy) continue;
    for (const Key& key : other.keys) {
      if (!keys.given(key.name) || key_named(info.keys, key.name) != info.keys.end()) continue;
      keys.refuse(fmt::format("{} means nothing to hw={}, {}. Drop it, or use hw={}.", key.name,
                              info.hw, info.summary, other.hw));
    }
  }
}

void set_key(TrackerSpec& spec, const Key& key, std::string_view value) {
  const auto word = std::find(key.words.begin(), key.words.end(), value);
  const std::uint64_t number = key.words.empty()
                                   ? parse_number(value).value_or(0)
                                   : static_cast<std::uint64_t>(word - key.words.begin());
  spec.keys[std::string(key.name)] = number;
  if (key.name == "bits") spec.bits = static_cast<unsigned>(number);
  if (key.name == "shift") spec.shift = static_cast<unsigned>(number);
  if (key.name == "load") spec.load = number;
  if (key.name == "use-r") spec.use_r = number != 0;
  if (key.name == "search") spec.search = parse_name<SearchKind>(value).value_or(spec.search);
}

// A search on chip names one victim, so a batch is the OS's work.
void fit_batch(const TrackerInfo& info, const KeyValues& keys, TrackerSpec& spec) {
  if (reach_of(keys).batch == 1) return;
  if (info.history != History::kScores && info.history != History::kScoresInMemory)
    keys.refuse(
        fmt::format("batch needs scores to scan, and hw={} keeps none. Drop batch.", info.hw));
  if (!searches_on_chip(spec)) return;
  if (keys.given("search"))
    keys.refuse("a search on chip names one victim. With batch, use search=os or search=sample.");
  spec.search = SearchKind::kOs;
}

}  // namespace

std::vector<Key> tracker_keys(std::string_view policy, std::string_view in_software) {
  std::vector<std::string_view> choices;
  std::vector<Key> keys;
  for (const TrackerInfo& info : all_trackers()) {
    if (info.policy != policy) continue;
    choices.push_back(info.hw);
    for (const Key& key : info.keys) {
      if (const auto known = key_named(keys, key.name); known != keys.end()) {
        widen(*known, key);
      } else {
        keys.push_back(key);
      }
    }
  }
  if (!in_software.empty()) choices.push_back(in_software);
  if (choices.size() > 1)
    keys.insert(keys.begin(), word_key("hw", choices, "where the history is kept"));
  for (const Key& key : ranking_keys()) keys.push_back(key);
  return keys;
}

TrackerKind tracker_named(std::string_view name) {
  for (std::size_t place = 0; place < all_trackers().size(); ++place) {
    if (all_trackers()[place].name == name) return static_cast<TrackerKind>(place);
  }
  throw CheckFailure(fmt::format("there is no tracker named {}", name));
}

Needs tracker_needs(std::string_view policy, const KeyValues& keys, std::size_t frames) {
  std::optional<TrackerKind> chosen;
  for (std::size_t place = 0; place < all_trackers().size(); ++place) {
    const TrackerInfo& info = all_trackers()[place];
    const bool is_named = keys.declares("hw") && keys.word("hw") == info.hw;
    if (info.policy == policy && (is_named || !chosen)) chosen = static_cast<TrackerKind>(place);
  }
  if (!chosen) throw CheckFailure(fmt::format("no tracker serves {}", policy));
  return tracker_needs(*chosen, keys, frames);
}

Needs tracker_needs(TrackerKind kind, const KeyValues& keys, std::size_t frames) {
  const TrackerInfo& info = tracker_info(kind);
  refuse_keys_of_others(info, keys);
  Needs needs;
  TrackerSpec& spec = needs.tracker;
  spec.kind = kind;
  spec.prefer = info.prefer;
  for (const Key& key : info.keys) {
    const std::string_view value = keys.given(key.name) ? keys.word(key.name) : key.fallback;
    if (!allows(key, value)) {
      keys.refuse(fmt::format("hw={} takes only {}={} ({}). Drop it, or choose another hw.",
                              info.hw, key.name, allowed_values(key), key.help));
    }
    set_key(spec, key, value);
  }
  fit_batch(info, keys, spec);
  const std::string misfit = info.complete != nullptr ? info.complete(spec, frames) : "";
  if (!misfit.empty()) keys.refuse(misfit);
  if (info.takes_ticks) needs.ticks = Ticks::kHardware;
  needs.ticks_to_settle = info.ticks_to_settle(spec);
  if (info.history == History::kScoresInMemory) needs.software_bits = spec.bits;
  if (info.history == History::kLog) needs.software_bits = 2 * index_width(frames);
  return needs;
}

}  // namespace pagewave
