#include "tb/report/timeline.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace pagewave {

void Timeline::on_retire(const Retirement& retirement) {
  const std::uint64_t index = survey_.references();  // among those that count
  survey_.add(retirement.reference);
  if (index / references_per_column_ == kColumns) halve_resolution();
  History& history = pages_[image_block(retirement.reference.process, retirement.page)];
  history.process = retirement.reference.process;
  history.page = retirement.page;
  const std::size_t column = index / references_per_column_;
  history.touched.set(column);
  if (retirement.page_fault) history.faulted.set(column);
}

void Timeline::halve_resolution() {
  const auto fold = [](Columns& columns) {
    Columns folded;
    for (std::size_t column = 0; column < kColumns / 2; ++column)
      folded[column] = columns[2 * column] || columns[2 * column + 1];
    columns = folded;
  };
  for (auto& [block, history] : pages_) {
    fold(history.touched);
    fold(history.faulted);
  }
  references_per_column_ *= 2;
}

Json Timeline::as_json(const MachineState& names) const {
  std::vector<const History*> pages;
  pages.reserve(pages_.size());
  for (const auto& [block, history] : pages_) pages.push_back(&history);
  std::sort(pages.begin(), pages.end(), [](const History* left, const History* right) {
    return std::pair(left->process, left->page) < std::pair(right->process, right->page);
  });

  const std::size_t columns =
      (survey_.references() + references_per_column_ - 1) / references_per_column_;
  const std::size_t per_row = (pages.size() + kMostRows - 1) / kMostRows;
  std::vector<std::uint64_t> pages_in_column(columns);
  Json rows = Json::array();
  for (std::size_t first = 0; first < pages.size(); first += per_row) {
    const std::size_t end = std::min(first + per_row, pages.size());
    std::string cells(columns, ' ');  // '.' is touched, and 'x' faulted
    for (std::size_t index = first; index < end; ++index) {
      for (std::size_t column = 0; column < columns; ++column) {
        if (!pages[index]->touched[column]) continue;
        ++pages_in_column[column];
        cells[column] = std::max(cells[column], pages[index]->faulted[column] ? 'x' : '.');
      }
    }
    rows.push_back({{"first", names.page_name(pages[first]->process, pages[first]->page)},
                    {"last", names.page_name(pages[end - 1]->process, pages[end - 1]->page)},
                    {"cells", cells}});
  }
  return {{"referencesPerColumn", references_per_column_},
          {"pagesPerRow", per_row},
          {"rows", rows},
          {"pagesInColumn", pages_in_column},
          {"workingSetSizes", pages.empty() ? std::vector<double>() : survey_.working_set_sizes()}};
}

}  // namespace pagewave
