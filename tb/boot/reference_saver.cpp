#include "tb/boot/reference_saver.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "hw/arch/errors.h"
#include "tb/config/quantities.h"

namespace pagewave {
namespace {

TraceNotes with_processes() {
  TraceNotes notes;
  notes.names_processes = true;
  return notes;
}

}  // namespace

ReferenceSaver::Output::Output(const std::string& path)
    : file("--save-references", path),
      writer([this](std::string_view bytes) { file.write(bytes); }, with_processes(), {}) {}

ReferenceSaver::ReferenceSaver(std::string path) : path_(std::move(path)) {
  if (std::filesystem::path(path_).extension() != ".pwt")
    refuse_value("save-references", path_, "give a name that ends in .pwt.");
  output_ = std::make_unique<Output>(path_);
}

void ReferenceSaver::add(VirtualAddress address, Access access, std::uint64_t satp) {
  if (is_paused_) return;
  Output& out = *output_;
  if (out.spaces.empty() || out.spaces[out.current] != satp) {
    const auto known = std::find(out.spaces.begin(), out.spaces.end(), satp);
    out.current = static_cast<std::size_t>(known - out.spaces.begin());
    if (out.current == kMostProcesses) {
      throw InputError(
          fmt::format("--save-references: a trace has at most {} processes. Mark a region, or end "
                      "the run sooner.",
                      kMostProcesses));
    }
    if (known == out.spaces.end()) out.spaces.push_back(satp);
  }
  out.batch.push_back({address, 0, ProcessId{static_cast<std::uint16_t>(out.current)}, access});
  ++out.references;
  if (out.batch.size() < kBatchSize) return;
  out.writer.write(out.batch);
  out.batch.clear();
}

void ReferenceSaver::begin_region() {
  if (!std::exchange(has_region_, true)) output_ = std::make_unique<Output>(path_);
  is_paused_ = false;
}

std::string ReferenceSaver::finish() {
  Output& out = *output_;
  if (out.references == 0) {
    throw InputError(fmt::format(
        "--save-references: user mode made no translated reference{}, so {} was not written.",
        has_region_ ? " in the marked region" : "", path_));
  }
  std::vector<std::uint64_t> pids(out.spaces.size());
  std::iota(pids.begin(), pids.end(), 1);
  out.writer.write(out.batch);
  out.writer.finish(pids);
  out.file.commit();
  return fmt::format("saved    {}: references {}, processes {}{}\n", path_,
                     with_commas(out.references), pids.size(),
                     has_region_ ? ", of the marked region" : "");
}

}  // namespace pagewave
