// What a policy remembers of pages that have left memory.
#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "sw/policy/policy.h"

namespace pagewave {

struct PageName {
  ProcessId process;
  Page page;

  bool operator==(const PageName& other) const {
    return process == other.process && page == other.page;
  }
};

struct PageNameHash {
  std::size_t operator()(const PageName& name) const noexcept {
    return std::hash<std::uint64_t>()(raw(name.page) + (std::uint64_t{raw(name.process)} << 48));
  }
};

inline PageName name_of_page(const ResidentPages& pages, Frame frame) {
  return {pages.owner_of(frame), pages.page_in(frame)};
}

template <class T>
using Ghosts = std::unordered_map<PageName, T, PageNameHash>;

// A value for every page, which starts as T{}. Neighbours lie side by side, as in a page table, so
// in a large memory the host finds one much sooner than in Ghosts.
template <class T>
class PerPage {
 public:
  T& operator[](PageName name) {
    const std::uint64_t run = raw(name.page) / kPagesInRun;
    std::vector<T>& values = tables_[{name.process, Page{run / kRunsInTable}}][run % kRunsInTable];
    values.resize(kPagesInRun);
    return values[raw(name.page) % kPagesInRun];
  }

 private:
  static constexpr std::size_t kPagesInRun = 32;  // more would waste memory on scattered pages
  static constexpr std::size_t kRunsInTable = 16;

  Ghosts<std::array<std::vector<T>, kRunsInTable>> tables_;
};

}  // namespace pagewave
