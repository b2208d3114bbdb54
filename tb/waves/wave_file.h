// A dump in VCD or FST with a GTKWave layout beside it, or a web page that shows it.
#pragma once

#include <memory>

#include "tb/waves/vcd_writer.h"

namespace pagewave {

class PageDump;

// Which end of a dump too long for the window is shown first.
enum class Zoom : std::uint8_t { kStart, kEnd };

bool is_web_page(const std::filesystem::path& path);

class WaveFile {
 public:
  // What is made besides the file that is named.
  enum class Also : std::uint8_t {
    kNothing,
    kPageData,  // for page_data(). With this the path may be empty, and then there is no file.
    kPage       // a web page, beside the dump
  };

  // The path ends in .vcd, .fst or .html. VcdWriter explains `longest_wait`.
  WaveFile(const std::filesystem::path& path, Cycles longest_wait,
           Dialect dialect = Dialect::kNamed, Also also = Also::kNothing);
  ~WaveFile();
  WaveFile(const WaveFile&) = delete;
  WaveFile& operator=(const WaveFile&) = delete;

  bool is_declared() const { return writer_.has_value(); }
  // `shown` is --waves-show. If it is empty, every signal that changes is shown.
  void declare(std::vector<WaveSignal> signals, std::string_view shown = "");
  void write(Cycles cycle, const WaveValues& values) { writer_->write(cycle, values); }
  // Of the VCD text, which an FST file or a page is made from.
  std::uint64_t bytes() const { return bytes_; }

  // Returns how to open the dump. A page starts with `caption`.
  std::string finish(Cycles end, Zoom zoom, std::string_view caption = "");
  // After finish(): JSON, as tb/page/types/waves.d.ts has it. Empty if no page was wanted.
  const std::string& page_data() const { return page_data_; }

 private:
  void show_what_changed();
  std::string finish_dump(Zoom zoom);

  std::filesystem::path path_;
  Cycles longest_wait_;
  Dialect dialect_;
  Also also_;
  std::optional<OutputFile> file_;
  std::unique_ptr<PageDump> for_page_;
  std::uint64_t bytes_ = 0;
  std::optional<VcdWriter> writer_;
  std::vector<std::size_t> shown_;
  bool shown_were_chosen_ = false;
  std::string page_data_;
};

}  // namespace pagewave
