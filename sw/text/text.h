// Small helpers for reading what users type.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hw/arch/types.h"

namespace pagewave {

std::string lower_case(std::string_view text);
std::string_view trim(std::string_view text);
// Keeps empty pieces, and trims the others.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string_view>& words, std::string_view separator);

// Decimal, or hex after 0x. Empty if it is anything else, or above 2^64 - 1.
std::optional<std::uint64_t> parse_number(std::string_view text);

// `text` in quotes, cut short and with control characters escaped, for a message.
std::string quote(std::string_view text);

// The choice within a slip of the fingers: two edits, or the same letters in another order.
std::optional<std::string_view> likely_meant(std::string_view wrong,
                                             const std::vector<std::string_view>& choices);

// "Did you mean lru? The choices are: ..." for a word that is not among the choices.
std::string offer(std::string_view wrong, const std::vector<std::string_view>& choices);

template <class Enum>
std::vector<std::string_view> all_names() {
  const auto names = names_of(Enum{});
  return {names.begin(), names.end()};
}

template <class Enum>
std::optional<Enum> parse_name(std::string_view text) {
  const auto names = names_of(Enum{});
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (names[index] == lower_case(text)) return static_cast<Enum>(index);
  }
  return std::nullopt;
}

}  // namespace pagewave
