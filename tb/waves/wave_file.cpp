#include "tb/waves/wave_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/io/subprocess.h"
#include "tb/waves/gtkwave_layout.h"
#include "tb/waves/page_dump.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;

bool is_fst(const fs::path& path) { return lower_case(path.extension().string()) == ".fst"; }

void require_known_kind(const fs::path& path) {
  if (is_fst(path)) {
    require_program("vcd2fst", "--waves FILE.fst", "gtkwave");
  } else if (lower_case(path.extension().string()) != ".vcd" && !is_web_page(path)) {
    throw InputError(
        fmt::format("--waves {}: the name must end in .vcd, .fst or .html.", path.string()));
  }
}

}  // namespace

bool is_web_page(const fs::path& path) { return lower_case(path.extension().string()) == ".html"; }

WaveFile::WaveFile(const fs::path& path, Cycles longest_wait, Dialect dialect, Also also)
    : path_(path), longest_wait_(longest_wait), dialect_(dialect), also_(also) {
  if (!path.empty() || also != Also::kPageData) {
    require_known_kind(path);
    file_.emplace("--waves", path);
  }
  if (is_web_page(path) || also != Also::kNothing) {
    const bool is_copy = file_ && !is_web_page(path);
    for_page_ = std::make_unique<PageDump>(is_copy ? kMostReportedWaveBytes : kForever);
  }
}

WaveFile::~WaveFile() = default;

void WaveFile::declare(std::vector<WaveSignal> signals, std::string_view shown) {
  const auto sink = [this, dump = file_ && !is_web_page(path_) ? &*file_
                                                               : nullptr](std::string_view lines) {
    bytes_ += lines.size();
    if (dump != nullptr) dump->write(lines);
    if (for_page_) for_page_->write(lines);
  };
  const VcdWriter& writer = writer_.emplace(sink, std::move(signals), longest_wait_, dialect_);
  shown_were_chosen_ = !shown.empty();
  if (shown.empty()) return;
  std::vector<std::string> names;
  for (const WaveSignal& signal : writer.signals()) names.push_back(short_name(signal));
  for (const std::string_view name : split(shown, ',')) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) {
      throw InputError(fmt::format("--waves-show: the dump has no {}. {}", quote(name),
                                   offer(name, {names.begin(), names.end()})));
    }
    shown_.push_back(static_cast<std::size_t>(found - names.begin()));
  }
}

void WaveFile::show_what_changed() {
  for (std::size_t index = 0; index < writer_->signals().size(); ++index) {
    if (writer_->has_changed(index)) shown_.push_back(index);
  }
  // In a run, what the OS is doing and the user's own modules come first, so that they are in
  // view.
  const auto rank = [this](std::size_t index) {
    const WaveSignal& signal = writer_->signals()[index];
    if (signal.scope == "os")
      return signal.name == "reference" || signal.name == "activity" ? 0 : 2;
    if (signal.scope == "clock") return -1;
    return signal.scope.rfind("inside.", 0) == 0 ? 1 : 2;
  };
  const auto has_rank = [&](int wanted) {
    return std::any_of(shown_.begin(), shown_.end(),
                       [&](std::size_t index) { return rank(index) == wanted; });
  };
  if (has_rank(0) && has_rank(1)) {
    std::stable_sort(shown_.begin(), shown_.end(),
                     [&](std::size_t left, std::size_t right) { return rank(left) < rank(right); });
  }
}

std::string WaveFile::finish(Cycles end, Zoom zoom, std::string_view caption) {
  writer_->finish(end);
  if (!shown_were_chosen_) show_what_changed();
  if (for_page_)
    page_data_ = for_page_->finish(*writer_, shown_, shown_were_chosen_, zoom, caption);
  if (!file_) return "";
  if (is_web_page(path_)) {
    file_->write(waves_page(page_data_));
    file_->commit();
    return fmt::format("open {} in a browser", shell_words({path_}));
  }
  std::string command = finish_dump(zoom);
  if (also_ != Also::kPage) return command;
  const fs::path page = fs::path(path_).replace_extension(".html");
  write_file("the waveform", page, waves_page(page_data_));
  return fmt::format("{}\nOr open {} in a browser.", command, shell_words({page}));
}

std::string WaveFile::finish_dump(Zoom zoom) {
  if (is_fst(path_)) {
    OutputFile fst("--waves", path_);
    const ProgramResult result =
        run_program({"vcd2fst", "-v", file_->flushed_temporary(), "-f", fst.flushed_temporary()});
    if (result.status != 0) throw InputError("--waves: vcd2fst failed: " + result.output);
    fst.commit();
  } else {
    file_->commit();
  }
  return shell_words({"gtkwave", path_, write_gtkwave_layout(*writer_, shown_, path_, zoom)});
}

}  // namespace pagewave
