#include "sw/text/keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"

namespace pagewave {

std::string allowed_values(const Key& key) {
  return key.words.empty() ? fmt::format("{} to {}", key.least, key.most) : join(key.words, "|");
}

bool allows(const Key& key, std::string_view value) {
  if (!key.words.empty()) return std::count(key.words.begin(), key.words.end(), value) != 0;
  const std::optional<std::uint64_t> number = parse_number(value);
  return number && *number >= key.least && *number <= key.most;
}

KeyValues::KeyValues(std::string_view option, std::string_view text, std::vector<Key> keys)
    : origin_(fmt::format("{} {}", option, quote(text))),
      name_(name_in(text)),
      keys_(std::move(keys)) {
  const std::string lower = lower_case(text);
  const std::vector<std::string_view> pieces = split(lower, ':');
  std::for_each(pieces.begin() + 1, pieces.end(), [this](std::string_view pair) { take(pair); });
}

std::string KeyValues::name_in(std::string_view text) {
  std::string name = lower_case(split(text, ':').front());
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

void KeyValues::take(std::string_view pair) {
  const std::vector<std::string_view> sides = split(pair, '=');
  const Key* key = find(name_in(sides[0]));
  if (key == nullptr) {
    if (keys_.empty()) refuse(fmt::format("{} has no keys.", name_));
    std::vector<std::string_view> names;
    for (const Key& known : keys_) names.push_back(known.name);
    refuse(fmt::format("{} has no key {}. {}", name_, quote(sides[0]), offer(sides[0], names)));
  }
  const std::string_view value = sides.size() == 2 ? sides[1] : "";
  if (!allows(*key, value))
    refuse(fmt::format("write {}=VALUE, with {}.", key->name, allowed_values(*key)));
  const std::string canonical =
      key->words.empty() ? std::to_string(parse_number(value).value_or(0)) : std::string(value);
  if (!given_.emplace(key->name, canonical).second) {
    refuse(fmt::format("{} is given twice; keep one.", key->name));
  }
}

const Key* KeyValues::find(std::string_view name) const {
  const auto found =
      std::find_if(keys_.begin(), keys_.end(), [&](const Key& key) { return key.name == name; });
  return found == keys_.end() ? nullptr : &*found;
}

std::string_view KeyValues::word(std::string_view key) const {
  if (const auto found = given_.find(key); found != given_.end()) return found->second;
  if (const Key* declared = find(key)) return declared->fallback;
  throw CheckFailure(fmt::format("{} reads the key '{}', which it does not declare", name_, key));
}

std::string KeyValues::text() const {
  std::string text = name_;
  for (const Key& key : keys_) {
    if (given(key.name)) text += fmt::format(":{}={}", key.name, word(key.name));
  }
  return text;
}

void KeyValues::refuse(std::string_view reason) const {
  throw InputError(fmt::format("{}: {}", origin_, reason));
}

}  // namespace pagewave
