#include "tb/trace/stored_trace.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <map>
#include <optional>
#include <utility>

#include "hw/arch/errors.h"
#include "tb/io/hash.h"
#include "tb/io/terminal.h"
#include "tb/trace/formats/compact.h"

namespace pagewave {
namespace {

constexpr std::size_t kMostInMemory = std::size_t{1} << 16;

std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void fail_to_store() {
  throw InputError(
      fmt::format("cannot keep the parsed trace in {}: {}. Set TMPDIR to a folder with room.",
                  temporary_folder(), std::strerror(errno)));
}

std::string_view bytes_of(const Batch& batch) {
  static_assert(std::has_unique_object_representations_v<Reference>, "padding would be hashed");
  return {reinterpret_cast<const char*>(batch.data()), batch.size() * sizeof(Reference)};
}

// Each has its own place in the file, which other processes may be reading too.
class SharedFileSource final : public ByteSource {
 public:
  explicit SharedFileSource(int file) : ByteSource("the parsed trace"), file_(file) {}

 private:
  std::size_t produce(char* into, std::size_t size) override {
    const ssize_t count = pread(file_, into, size, place_);
    if (count < 0) fail_to_store();
    place_ += count;
    return static_cast<std::size_t>(count);
  }

  int file_;
  off_t place_ = 0;
};

}  // namespace

class StoredTrace::Reader final : public Trace {
 public:
  explicit Reader(const StoredTrace& stored) : stored_(stored) {
    if (stored.file_ >= 0)
      file_ = read_compact_trace(ByteStream(std::make_unique<SharedFileSource>(stored.file_)), {});
  }

  bool read(Batch& batch) override {
    if (file_) {
      file_->read(batch);
    } else {
      batch.resize(std::min(kBatchSize, stored_.in_memory_.size() - next_));
      std::copy_n(stored_.in_memory_.data() + next_, batch.size(), batch.data());
      next_ += batch.size();
    }
    if (!stored_.renumbered_.empty()) {
      for (Reference& each : batch) each.process = stored_.renumbered_[raw(each.process)];
    }
    return !batch.empty();
  }

  TraceNotes notes() const override { return stored_.notes_; }

 private:
  const StoredTrace& stored_;
  std::unique_ptr<Trace> file_;
  std::size_t next_ = 0;
};

StoredTrace::StoredTrace(Trace& source) {
  Hash hash;
  ProgressLine progress;
  std::optional<CompactWriter> writer;
  std::uint64_t size = 0;
  for (Batch batch; source.read(batch);) {
    throw_if_interrupted();
    hash.add(bytes_of(batch));
    size += batch.size();
    if (size > kMostInMemory && !writer) {
      TraceNotes any_processes;
      any_processes.names_processes = any_processes.may_pause_or_exit = true;
      writer.emplace([this](std::string_view bytes) { spill(bytes); }, any_processes,
                     TraceOptions{});
      writer->write(std::exchange(in_memory_, {}));
    }
    if (writer) {
      writer->write(batch);
    } else {
      in_memory_.insert(in_memory_.end(), batch.begin(), batch.end());
    }
    if (progress.is_due()) progress.show(fmt::format("reading: {} references", size));
  }
  notes_ = source.notes();
  if (writer) writer->finish(notes_.pids);

  const std::vector<std::uint64_t> as_met = notes_.pids;
  std::sort(notes_.pids.begin(), notes_.pids.end());
  std::map<std::uint64_t, std::ptrdiff_t> lives;
  for (const std::uint64_t pid : as_met) {
    // A pid that comes again after a STOP has several places, which it takes in turn.
    const auto first = std::find(notes_.pids.begin(), notes_.pids.end(), pid);
    const auto rank = first - notes_.pids.begin() + lives[pid]++;
    renumbered_.push_back(ProcessId{static_cast<std::uint16_t>(rank)});
    hash.add(std::to_string(pid) + ",");
  }
  hash_ = hash.hex();
}

StoredTrace::~StoredTrace() {
  if (file_ >= 0) close(file_);
}

void StoredTrace::spill(std::string_view bytes) {
  if (file_ < 0) {
    std::string name = temporary_folder() + "/pagewave-XXXXXX";
    file_ = mkstemp(name.data());
    if (file_ < 0) fail_to_store();
    unlink(name.c_str());  // so that it goes however this process ends
  }
  while (!bytes.empty()) {
    const ssize_t written = write(file_, bytes.data(), bytes.size());
    if (written < 0) fail_to_store();
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

std::unique_ptr<Trace> StoredTrace::open() const { return std::make_unique<Reader>(*this); }

}  // namespace pagewave
