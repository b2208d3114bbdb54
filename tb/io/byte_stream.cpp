#include "tb/io/byte_stream.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "hw/arch/errors.h"
#include "tb/io/decompress.h"
#include "tb/io/extract.h"
#include "tb/io/host.h"

namespace pagewave {
namespace {

// An archive can be made to hold itself.
constexpr unsigned kMostPackings = 8;

class FileSource final : public ByteSource {
 public:
  FileSource(const std::string& name, const std::string& path) : ByteSource(name) {
    std::error_code ignored;
    if (path != "-" && std::filesystem::is_directory(path, ignored)) {
      throw InputError(fmt::format("{}: this is a directory. Name a file inside it.", name));
    }
    descriptor_ = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor_ < 0) {
      throw InputError(
          fmt::format("{}: cannot open it: {}. Check the path.", name, std::strerror(errno)));
    }
  }
  ~FileSource() override { close(descriptor_); }

 private:
  std::size_t produce(char* into, std::size_t size) override {
    for (;;) {
      const ssize_t count = ::read(descriptor_, into, size);
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR) refuse_as_damaged(std::strerror(errno));
    }
  }

  int descriptor_ = -1;
};

}  // namespace

ByteStream::ByteStream(const std::string& path)
    : ByteStream(std::make_unique<FileSource>(path == "-" ? "standard input" : path, path)) {}

ByteStream::ByteStream(std::unique_ptr<ByteSource> source)
    : name_(source->name()), source_(std::move(source)) {
  for (unsigned packings = 1;; ++packings) {
    std::string_view format = decompress(source_);
    if constexpr (!kInBrowser) {
      if (format.empty()) format = extract(source_);
    }
    if (format.empty()) break;
    if (packings > kMostPackings) {
      throw InputError(fmt::format("{}: it is packed more than {} times over. Unpack it first.",
                                   name_, kMostPackings));
    }
    if (format == "tar") continue;  // it compresses nothing
    packing_ = packing_.empty() ? std::string(format) : fmt::format("{} in {}", format, packing_);
  }
  start_ = source_->peek();
  source_->skip(start_.size());
}

ByteStream::ByteStream(std::string name, std::string content)
    : name_(std::move(name)), start_(std::move(content)) {}

std::size_t ByteStream::read(char* into, std::size_t size) {
  const std::size_t held = start_.copy(into, size, start_used_);
  start_used_ += held;
  return source_ ? held + source_->read(into + held, size - held) : held;
}

}  // namespace pagewave
