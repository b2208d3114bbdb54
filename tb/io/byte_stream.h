// The bytes of a file or of standard input ("-"), unpacked as they are read if the content is
// gzip, xz, bzip2, zstd, lz4, or a zip or tar of one file.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

struct archive;

namespace pagewave {

class ByteStream {
 public:
  explicit ByteStream(const std::string& path);
  // For tests and fuzzers: `content` stands in for the file.
  ByteStream(std::string name, std::string content);

  // The first bytes, without using them up: the whole content, or at least 64 KiB of it.
  std::string_view start() const { return start_; }

  // Returns fewer than `size` bytes only at the end.
  std::size_t read(char* into, std::size_t size);

  const std::string& name() const { return name_; }
  // "gzip", "zip", ... or empty.
  const std::string& packing() const { return packing_; }

 private:
  bool next_file();
  std::size_t unpack(char* into, std::size_t size);
  [[noreturn]] void fail() const;

  std::string name_;
  std::string packing_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  std::string start_;
  std::size_t start_used_ = 0;
  bool ended_ = false;
};

}  // namespace pagewave
