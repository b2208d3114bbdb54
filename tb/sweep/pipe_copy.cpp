#include "tb/sweep/pipe_copy.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "hw/arch/errors.h"
#include "tb/io/byte_stream.h"
#include "tb/io/terminal.h"
#include "tb/trace/open_trace.h"

namespace pagewave {
namespace {

class RenamedTrace final : public Trace {
 public:
  RenamedTrace(Trace& trace, std::string_view name) : trace_(trace), name_(name) {}

  bool read(Batch& batch) override { return trace_.read(batch); }
  TraceNotes notes() const override {
    TraceNotes notes = trace_.notes();
    notes.name = name_;
    return notes;
  }

 private:
  Trace& trace_;
  std::string_view name_;
};

}  // namespace

bool can_be_read_only_once(const std::string& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_other(path, ignored);
}

PipeCopy::PipeCopy(const std::string& path) {
  ByteStream bytes(path);
  name_ = bytes.name();
  const auto require = [&](bool succeeded) {
    if (succeeded) return;
    throw InputError(
        fmt::format("{}: cannot keep a copy of it: {}. Set TMPDIR to a folder with room.", name_,
                    std::strerror(errno)));
  };
  std::error_code problem;
  std::string temporary = std::filesystem::temp_directory_path(problem) / "pagewave-XXXXXX";
  const int descriptor = problem ? -1 : mkstemp(temporary.data());
  require(descriptor >= 0);
  unlink(temporary.c_str());  // so that it goes however this process ends
  file_.reset(fdopen(descriptor, "wb"));

  std::string block(std::size_t{64} << 10, '\0');
  while (const std::size_t count = bytes.read(block.data(), block.size())) {
    throw_if_interrupted();
    require(std::fwrite(block.data(), 1, count, file_.get()) == count);
  }
  require(std::fflush(file_.get()) == 0);
}

std::string PipeCopy::path() const {
  lseek(fileno(file_.get()), 0, SEEK_SET);  // on macOS, whoever opens the path shares this position
  return fmt::format("/dev/fd/{}", fileno(file_.get()));
}

std::shared_ptr<const StoredTrace> PipeCopy::parse(const TraceOptions& options) const {
  const std::string copy = path();
  try {
    const std::unique_ptr<Trace> trace = open_trace({TraceInput::Kind::kFile, copy}, options);
    RenamedTrace renamed(*trace, name_);
    return std::make_shared<const StoredTrace>(renamed);
  } catch (const InputError& error) {
    std::string message = error.what();
    if (message.rfind(copy, 0) == 0) message.replace(0, copy.size(), name_);
    throw InputError(message);
  }
}

}  // namespace pagewave
