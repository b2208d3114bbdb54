#include "tb/io/files.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>
#include <optional>
#include <utility>

#include "hw/arch/errors.h"
#include "tb/io/hash.h"
#include "tb/io/host.h"
#include "tb/io/terminal.h"

namespace pagewave {

namespace fs = std::filesystem;

namespace {

// Standard output or standard error, if the shell has sent it to this file.
std::optional<int> stream_sent_to(const fs::path& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return std::nullopt;
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream {};
    if (fstat(descriptor, &stream) == 0 && stream.st_dev == file.st_dev &&
        stream.st_ino == file.st_ino)
      return descriptor;
  }
  return std::nullopt;
}

}  // namespace

OutputFile::OutputFile(std::string_view option, const fs::path& path)
    : origin_(fmt::format("{} {}", option, path.string())), path_(path) {
  // A rename would take the file from under the stream, and lose all else that is printed.
  if (const std::optional<int> stream = stream_sent_to(path)) {
    file_ = fdopen(fcntl(*stream, F_DUPFD_CLOEXEC, 0), "ab");
    if (file_ == nullptr) fail();
    return;
  }
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    file_ = open_privately(path, "wb");
    if (file_ == nullptr) fail();
    return;
  }
  if (fs::exists(status)) {
    if (access(path.c_str(), W_OK) != 0) fail();
    path_ = fs::canonical(path);  // replace what a link points at, not the link
  }
  std::string name = path_.string() + ".XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) fail();
  temporary_ = name;
  removal_.emplace(temporary_.c_str());
  const mode_t mask = umask(0);
  umask(mask);
  fchmod(descriptor, 0666 & ~mask);
  file_ = fdopen(descriptor, "wb");
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) static_cast<void>(std::fclose(file_));
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
  bytes_ += text.size();
}

const fs::path& OutputFile::flushed_temporary() {
  if (std::fflush(file_) != 0) fail();
  return temporary_.empty() ? path_ : temporary_;
}

void OutputFile::commit() {
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
  removal_.reset();
  temporary_.clear();
}

void OutputFile::fail() const {
  throw InputError(
      fmt::format("{}: cannot write it: {}. Name a file in a folder that exists, is "
                  "yours to write and has room.",
                  origin_, std::strerror(errno)));
}

void write_file(std::string_view option, const fs::path& path, std::string_view text) {
  OutputFile file(option, path);
  file.write(text);
  file.commit();
}

std::string read_file(std::string_view option, const fs::path& path, std::uint64_t most_bytes) {
  const auto refuse = [&](std::string_view reason) {
    return InputError(fmt::format("{} {}: cannot read it: {}.", option, path.string(), reason));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(open_privately(path, "rb"),
                                                             &std::fclose);
  if (!file) throw refuse(std::strerror(errno));
  std::string text;
  std::array<char, 65536> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    text.append(block.data(), count);
    if (text.size() > most_bytes) throw refuse(fmt::format("it is over {} bytes", most_bytes));
  }
  if (std::ferror(file.get()) != 0) throw refuse(std::strerror(errno));
  return text;
}

std::string hash_of_file(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  Hash hash;
  std::array<char, 65536> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    throw_if_interrupted();
    hash.add({block.data(), static_cast<std::size_t>(file.gcount())});
  }
  return hash.hex();
}

}  // namespace pagewave
