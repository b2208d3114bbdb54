#include "tb/config/start_table.h"

#include <fmt/format.h>

namespace pagewave {
namespace {

template <class Number>
std::string toml_list(std::string_view key, const std::vector<Number>& numbers) {
  std::string items;
  for (const Number number : numbers)
    items += (items.empty() ? "" : ", ") + std::to_string(raw(number));
  return fmt::format("{} = [{}]\n", key, items);
}

std::string toml_row(const StartPage& page) {
  std::string row = fmt::format("page = {}, frame = {}", raw(page.page), raw(page.frame));
  if (page.referenced) row += ", r = 1";
  if (page.modified) row += ", m = 1";
  if (page.loaded) row += fmt::format(", loaded = {}", *page.loaded);
  if (page.used) row += fmt::format(", used = {}", *page.used);
  if (page.history) row += fmt::format(", history = {:#b}", *page.history);
  return "  { " + row + " },\n";
}

}  // namespace

std::string start_as_toml(const Start& start) {
  std::string text = "[start]\n";
  if (start.time) text += fmt::format("time = {}\n", *start.time);
  if (start.hand) text += fmt::format("hand = {}\n", raw(*start.hand));
  if (!start.pages.empty()) {
    text += "pages = [\n";
    for (const StartPage& page : start.pages) text += toml_row(page);
    text += "]\n";
  }
  if (!start.free.empty()) text += toml_list("free", start.free);
  if (start.tlb) text += toml_list("tlb", *start.tlb);
  return text;
}

}  // namespace pagewave
