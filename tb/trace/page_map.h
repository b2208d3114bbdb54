// A value for each page of each process, for code that looks one up on every reference.
#pragma once

#include <array>
#include <unordered_map>

#include "sw/vm/limits.h"
#include "tb/trace/trace.h"

namespace pagewave {

template <class T>
class PageMap {
 public:
  // The page's value, and whether it has only now been made.
  std::pair<T&, bool> at(ProcessId process, Page page) {
    const Key key{process, page};
    Shortcut& shortcut = shortcuts_[raw(page) % shortcuts_.size()];
    if (shortcut.value != nullptr && shortcut.key == key) return {*shortcut.value, false};
    const auto [found, is_new] = values_.try_emplace(key);
    require_few_pages(values_.size());
    shortcut = {key, &found->second};
    return {found->second, is_new};
  }

  std::size_t size() const { return values_.size(); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

  PageMap() = default;
  PageMap(const PageMap& other) : values_(other.values_) {}
  PageMap& operator=(const PageMap& other) {
    if (this == &other) return *this;
    values_ = other.values_;
    shortcuts_ = {};
    return *this;
  }

 private:
  using Key = std::pair<ProcessId, Page>;
  struct KeyHash {
    std::size_t operator()(const Key& key) const {
      return std::hash<std::uint64_t>()(raw(key.second) * kMostProcesses + raw(key.first));
    }
  };
  struct Shortcut {
    Key key{};
    T* value = nullptr;
  };

  std::unordered_map<Key, T, KeyHash> values_;
  std::array<Shortcut, 512> shortcuts_{};  // spares most references the hash table
};

}  // namespace pagewave
