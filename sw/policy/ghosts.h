// What a policy remembers of pages that have left memory.
#pragma once

#include <array>
#include <unordered_map>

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
    return runs_[{name.process, Page{raw(name.page) / kRun}}][raw(name.page) % kRun];
  }

 private:
  static constexpr std::size_t kRun = 16;  // more would waste memory on scattered pages

  Ghosts<std::array<T, kRun>> runs_;
};

}  // namespace pagewave
