// A trace as one short line, for the tests of readers.
#pragma once

#include <fmt/format.h>

#include "tb/config/options.h"
#include "tb/trace/trace_file.h"

namespace pagewave::test {

// "l1000 s2a00+3 l30@7 exit@7": access, hex address, any gap and any pid. Then each remark after a
// bar.
inline std::string table_read(const std::string& content, const Settings& settings = {}) {
  try {
    const auto trace = read_trace_file(ByteStream("t", content), make_config(settings).trace);
    std::string text;
    for (Batch batch; trace->read(batch);) {
      for (const Reference& each : batch) {
        if (each.is_tick) {
          text += each.is(Mark::kExit) ? " exit" : " pause";
        } else {
          text += fmt::format(" {}{:x}", name_of(each.access)[0], raw(each.address));
        }
        if (each.gap > 0) text += fmt::format("+{}", each.gap);
        const auto pids = trace->notes().pids;
        if (!pids.empty()) text += fmt::format("@{}", pids.at(raw(each.process)));
      }
    }
    for (const std::string& remark : trace->notes().remarks) text += " | " + remark;
    return text.substr(1);
  } catch (const std::exception& error) {
    return fmt::format("refused: {}", error.what());
  }
}

inline std::string by_columns(const std::string& content, const std::string& columns) {
  return table_read(content, {{"columns", columns}});
}

inline std::string times(std::size_t count, const std::string& text) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

}  // namespace pagewave::test
