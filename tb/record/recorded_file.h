// The file that `pagewave record` writes: .pwt if it is so named, or else lackey's text, packed.
#pragma once

#include <optional>

#include "tb/io/packed_output.h"
#include "tb/trace/formats/compact.h"

namespace pagewave {

// As tool.c sends it.
struct ValgrindRecord {
  static constexpr std::string_view kKinds = "ILSM";  // fetch, load, store, modify

  std::uint64_t word;

  static ValgrindRecord of(char kind, std::uint64_t address, std::uint64_t size) {
    return {address << 15 | (size & 8191) << 2 | kKinds.find(kind)};
  }

  std::uint64_t address() const { return word >> 15; }
  std::uint64_t size() const { return word >> 2 & 8191; }
  char kind() const { return kKinds[word & 3]; }
};

class RecordedFile {
 public:
  explicit RecordedFile(const std::filesystem::path& path);

  void write(const std::vector<ValgrindRecord>& records);
  void commit();

 private:
  std::optional<PackedOutput> text_;
  std::optional<OutputFile> file_;
  std::optional<CompactWriter> compact_;
  Batch batch_;
  Sizes sizes_;
};

}  // namespace pagewave
