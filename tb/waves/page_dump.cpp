#include "tb/waves/page_dump.h"

#include <nlohmann/json.hpp>

#include "tb/page/page.h"

namespace pagewave {

void PageDump::write(std::string_view lines) {
  if (was_cut_short_) return;
  text_.write(lines);
  was_cut_short_ = room_ == 0 && lines.front() == '#';
  room_ -= std::min<std::uint64_t>(room_, lines.size());
}

std::string PageDump::finish(const VcdWriter& dump, const std::vector<std::size_t>& shown,
                             bool chosen, Zoom zoom, std::string_view caption) {
  constexpr std::array kRadices = {"binary", "hex", "decimal", "name", "binary"};
  nlohmann::json signals = nlohmann::json::array();
  for (const WaveSignal& signal : dump.signals())
    signals.push_back({{"radix", kRadices.at(raw(signal.notation))}, {"names", signal.names}});
  const nlohmann::json data = {
      {"vcd", text_.finish()},     {"signals", signals},          {"shown", shown},
      {"chosen", chosen},          {"atEnd", zoom == Zoom::kEnd}, {"caption", caption},
      {"cutShort", was_cut_short_}};
  return data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string waves_page(const std::string& page_data) {
  return html_page(PageKind::kRun, "{\"waves\":" + page_data + "}");
}

}  // namespace pagewave
