// What a policy remembers of pages that have left memory.
#pragma once

#include <array>
#include <list>
#include <optional>
#include <unordered_map>
#include <utility>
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

// Pages in the order in which they left, each with a note.
class GhostQueue {
 public:
  std::size_t size() const { return ghosts_.size(); }

  // The page must not be in the queue.
  void add(PageName name, std::uint64_t note = 0) {
    places_[name] = ghosts_.insert(ghosts_.end(), {name, note});
  }

  // Removes the page and returns its note, if it was there.
  std::optional<std::uint64_t> take(PageName name) {
    const std::optional<Place> place = std::exchange(places_[name], std::nullopt);
    if (!place) return std::nullopt;
    const std::uint64_t note = (*place)->note;
    ghosts_.erase(*place);
    return note;
  }

  // For these two, the queue must not be empty.
  std::uint64_t oldest_note() const { return ghosts_.front().note; }
  void drop_oldest() { take(ghosts_.front().name); }

 private:
  struct Ghost {
    PageName name;
    std::uint64_t note;
  };
  using Place = std::list<Ghost>::iterator;

  std::list<Ghost> ghosts_;
  PerPage<std::optional<Place>> places_;
};

}  // namespace pagewave
