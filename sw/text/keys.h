// The `name:key=value:key=value` syntax of policies and workloads.
#pragma once

#include <map>

#include "sw/text/text.h"

namespace pagewave {

struct Key {
  std::string_view name;
  std::string_view fallback;  // the default, as the user would type it or as words that explain it
  std::string_view help;
  std::vector<std::string_view> words;  // the values allowed; if empty, a number in range
  std::uint64_t least = 0;
  std::uint64_t most = 0;
};

inline Key number_key(std::string_view name, std::string_view fallback, std::uint64_t least,
                      std::uint64_t most, std::string_view help) {
  return {name, fallback, help, {}, least, most};
}

// The first word is the default.
inline Key word_key(std::string_view name, std::vector<std::string_view> words,
                    std::string_view help) {
  const std::string_view fallback = words.front();
  return {name, fallback, help, std::move(words)};
}

// "1 to 64" or "serial|tree|os".
std::string allowed_values(const Key& key);

class KeyValues {
 public:
  KeyValues() = default;
  // Reads the keys of `text`, in either case. Errors start with `option`.
  KeyValues(std::string_view option, std::string_view text, std::vector<Key> keys);

  static std::string name_in(std::string_view text);

  bool given(std::string_view key) const { return given_.count(key) != 0; }
  std::string_view word(std::string_view key) const;
  std::uint64_t number(std::string_view key) const { return parse_number(word(key)).value(); }

  template <class Enum>
  Enum choice(std::string_view key) const {
    return parse_name<Enum>(word(key)).value();
  }

  // The name and the keys that were given, in the order of their declaration.
  std::string text() const;

  // Throws an InputError that names the option and its text.
  [[noreturn]] void refuse(std::string_view reason) const;

 private:
  void take(std::string_view pair);
  const Key* find(std::string_view name) const;

  std::string origin_;
  std::string name_;
  std::vector<Key> keys_;
  std::map<std::string, std::string, std::less<>> given_;
};

}  // namespace pagewave
