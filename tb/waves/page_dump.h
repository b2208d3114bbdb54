// A dump as a web page holds it.
#pragma once

#include "tb/page/packed_text.h"
#include "tb/waves/wave_file.h"

namespace pagewave {

// Of VCD text. It keeps a report to a few megabytes.
inline constexpr std::uint64_t kMostReportedWaveBytes = std::uint64_t{16} << 20;

class PageDump {
 public:
  // It ends at the first moment after `most_bytes`.
  explicit PageDump(std::uint64_t most_bytes) : room_(most_bytes) {}

  void write(std::string_view lines);
  // JSON. `shown` are the signals to start with, and `chosen` says that the user named them.
  std::string finish(const VcdWriter& dump, const std::vector<std::size_t>& shown, bool chosen,
                     Zoom zoom, std::string_view caption);

 private:
  PackedText text_;
  std::uint64_t room_;
  bool was_cut_short_ = false;
};

// A page with that waveform, and nothing else.
std::string waves_page(const std::string& page_data);

}  // namespace pagewave
