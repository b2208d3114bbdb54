#include "tb/io/byte_stream.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

constexpr std::size_t kBlockBytes = std::size_t{64} << 10;

std::FILE* open_for_reading(const std::string& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw InputError(fmt::format("{}: this is a directory. Name a file inside it.", path));
  }
  std::FILE* file = std::fopen(path.c_str(), "re");
  if (file == nullptr) {
    throw InputError(
        fmt::format("{}: cannot open it: {}. Check the path.", path, std::strerror(errno)));
  }
  return file;
}

// macOS adds these to the archives that it makes.
bool is_finder_litter(archive_entry* entry) {
  const char* name = archive_entry_pathname(entry);
  const std::string file = std::filesystem::path(name != nullptr ? name : "").filename();
  return file.rfind("._", 0) == 0 || file == ".DS_Store";
}

}  // namespace

ByteStream::ByteStream(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      archive_(archive_read_new(), &archive_read_free) {
  if (path != "-") file_.reset(open_for_reading(path));
  for (const auto support : {archive_read_support_filter_gzip, archive_read_support_filter_xz,
                             archive_read_support_filter_bzip2, archive_read_support_filter_zstd,
                             archive_read_support_filter_lz4, archive_read_support_format_zip,
                             archive_read_support_format_tar, archive_read_support_format_raw,
                             archive_read_support_format_empty}) {
    support(archive_.get());
  }
  // Opened by name, a pipe would be read to its end on closing, and it may have none.
  if (archive_read_open_fd(archive_.get(), fileno(file_ ? file_.get() : stdin), kBlockBytes) !=
      ARCHIVE_OK)
    fail();
  ended_ = !next_file();

  if (archive_filter_count(archive_.get()) > 1) packing_ = archive_filter_name(archive_.get(), 0);
  if (archive_format(archive_.get()) == ARCHIVE_FORMAT_ZIP) packing_ = "zip";
  start_.resize(kBlockBytes);
  start_.resize(unpack(start_.data(), start_.size()));
}

ByteStream::ByteStream(std::string name, std::string content)
    : name_(std::move(name)),
      archive_(nullptr, &archive_read_free),
      start_(std::move(content)),
      ended_(true) {}

std::size_t ByteStream::read(char* into, std::size_t size) {
  const std::size_t held = start_.copy(into, size, start_used_);
  start_used_ += held;
  return held + unpack(into + held, size - held);
}

bool ByteStream::next_file() {
  for (;;) {
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(archive_.get(), &entry);
    if (status == ARCHIVE_EOF) return false;
    if (status < ARCHIVE_WARN) fail();
    if (archive_entry_filetype(entry) == AE_IFREG && !is_finder_litter(entry)) return true;
  }
}

std::size_t ByteStream::unpack(char* into, std::size_t size) {
  std::size_t done = 0;
  while (done < size && !ended_) {
    const la_ssize_t count = archive_read_data(archive_.get(), into + done, size - done);
    if (count < 0) fail();
    done += static_cast<std::size_t>(count);
    ended_ = count == 0;
    if (ended_ && next_file()) {
      throw InputError(fmt::format(
          "{}: the archive holds more than one file. Unpack it and name the one you mean.", name_));
    }
  }
  return done;
}

void ByteStream::fail() const {
  const char* reason = archive_error_string(archive_.get());
  throw InputError(fmt::format("{}: it is damaged or cut short ({}). Fetch or pack it again.",
                               name_, reason != nullptr ? reason : "it ends too soon"));
}

}  // namespace pagewave
