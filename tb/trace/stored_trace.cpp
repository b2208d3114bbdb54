#include "tb/trace/stored_trace.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "hw/arch/errors.h"
#include "tb/io/hash.h"
#include "tb/io/terminal.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostInMemory = std::size_t{1} << 16;

std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void fail_to_store() {
  throw InputError(
      fmt::format("cannot keep the parsed trace in {}: {}. It takes 16 bytes a "
                  "reference; set TMPDIR to a folder with room.",
                  temporary_folder(), std::strerror(errno)));
}

std::string_view bytes_of(const Batch& batch) {
  static_assert(std::has_unique_object_representations_v<Reference>, "padding would be hashed");
  return {reinterpret_cast<const char*>(batch.data()), batch.size() * sizeof(Reference)};
}

}  // namespace

class StoredTrace::Reader final : public Trace {
 public:
  explicit Reader(const StoredTrace& stored) : stored_(stored) {}

  bool read(Batch& batch) override {
    batch.resize(std::min<std::uint64_t>(kBatchSize, stored_.size_ - next_));
    if (stored_.file_ < 0) {
      std::copy_n(stored_.in_memory_.data() + next_, batch.size(), batch.data());
    } else {
      const std::size_t bytes = bytes_of(batch).size();
      const auto offset = static_cast<off_t>(next_ * sizeof(Reference));
      if (pread(stored_.file_, batch.data(), bytes, offset) != static_cast<ssize_t>(bytes)) {
        fail_to_store();
      }
    }
    next_ += batch.size();
    if (!stored_.renumbered_.empty()) {
      for (Reference& each : batch) each.process = stored_.renumbered_[raw(each.process)];
    }
    return !batch.empty();
  }

  TraceNotes notes() const override { return stored_.notes_; }

 private:
  const StoredTrace& stored_;
  std::uint64_t next_ = 0;
};

StoredTrace::StoredTrace(Trace& source) {
  Hash hash;
  ProgressLine progress;
  for (Batch batch; source.read(batch);) {
    throw_if_interrupted();
    hash.add(bytes_of(batch));
    in_memory_.insert(in_memory_.end(), batch.begin(), batch.end());
    size_ += batch.size();
    if (size_ > kMostInMemory) spill();
    if (progress.is_due()) progress.show(fmt::format("reading: {} references", size_));
  }
  notes_ = source.notes();

  const std::vector<std::uint64_t> as_met = notes_.pids;
  std::sort(notes_.pids.begin(), notes_.pids.end());
  for (const std::uint64_t pid : as_met) {
    const auto rank = std::find(notes_.pids.begin(), notes_.pids.end(), pid) - notes_.pids.begin();
    renumbered_.push_back(ProcessId{static_cast<std::uint16_t>(rank)});
    hash.add(std::to_string(pid) + ",");
  }
  hash_ = hash.hex();
}

StoredTrace::~StoredTrace() {
  if (file_ >= 0) close(file_);
}

void StoredTrace::spill() {
  if (file_ < 0) {
    std::string name = temporary_folder() + "/pagewave-XXXXXX";
    file_ = mkstemp(name.data());
    if (file_ < 0) fail_to_store();
    unlink(name.c_str());  // so that it goes however this process ends
  }
  for (std::string_view rest = bytes_of(in_memory_); !rest.empty();) {
    const ssize_t written = write(file_, rest.data(), rest.size());
    if (written < 0) fail_to_store();
    rest.remove_prefix(static_cast<std::size_t>(written));
  }
  in_memory_.clear();
}

std::unique_ptr<Trace> StoredTrace::open() const { return std::make_unique<Reader>(*this); }

}  // namespace pagewave
