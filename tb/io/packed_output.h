// An OutputFile that is compressed as its name says: .xz, .bz2, .zst, and otherwise gzip.
#pragma once

#include <memory>

#include "tb/io/files.h"

struct archive;

namespace pagewave {

class PackedOutput {
 public:
  PackedOutput(std::string_view option, const std::filesystem::path& path);

  void write(std::string_view bytes);
  void commit();

 private:
  void require(bool succeeded) const;

  std::string origin_;
  OutputFile file_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

}  // namespace pagewave
