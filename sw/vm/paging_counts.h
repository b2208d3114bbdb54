// What the OS counts for each process.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

namespace pagewave {

struct PagingCounts {
  std::uint64_t page_faults = 0;
  std::uint64_t compulsory_faults = 0;
  std::uint64_t soft_faults = 0;
  std::uint64_t evictions = 0;  // of its pages, whoever wanted the frame
  std::uint64_t tied_evictions = 0;
  std::uint64_t writebacks = 0;
  std::uint64_t cleaned_pages = 0;    // the write-backs that the cleaner started
  std::uint64_t clustered_pages = 0;  // and those that went along with another
  std::uint64_t reclaims = 0;         // the soft faults that took a page back from the pool
  std::uint64_t read_ahead_pages = 0;
  std::uint64_t read_ahead_used = 0;
  std::uint64_t prepaged_pages = 0;
  std::uint64_t suspensions = 0;
};

// Each count, with its name in results.
inline constexpr std::array<std::pair<std::string_view, std::uint64_t PagingCounts::*>, 13>
    kPagingCounts = {{{"page_faults", &PagingCounts::page_faults},
                      {"compulsory_faults", &PagingCounts::compulsory_faults},
                      {"soft_faults", &PagingCounts::soft_faults},
                      {"evictions", &PagingCounts::evictions},
                      {"tied_evictions", &PagingCounts::tied_evictions},
                      {"writebacks", &PagingCounts::writebacks},
                      {"cleaned_pages", &PagingCounts::cleaned_pages},
                      {"clustered_pages", &PagingCounts::clustered_pages},
                      {"reclaims", &PagingCounts::reclaims},
                      {"read_ahead_pages", &PagingCounts::read_ahead_pages},
                      {"read_ahead_used", &PagingCounts::read_ahead_used},
                      {"prepaged_pages", &PagingCounts::prepaged_pages},
                      {"suspensions", &PagingCounts::suspensions}}};

inline PagingCounts& operator+=(PagingCounts& total, const PagingCounts& part) {
  for (const auto& [name, count] : kPagingCounts) total.*count += part.*count;
  return total;
}

}  // namespace pagewave
