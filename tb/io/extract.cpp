#include "tb/io/extract.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <filesystem>

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

using ArchiveReader = std::unique_ptr<archive, int (*)(archive*)>;

constexpr std::string_view kZipEntryMagic = "PK\3\4";
// `lz4 -l` writes this older format, which liblz4 has no reader for.
constexpr std::string_view kLegacyLz4Magic = "\x02\x21\x4c\x18";

// macOS adds these to the archives that it makes.
bool is_finder_litter(archive_entry* entry) {
  const char* name = archive_entry_pathname(entry);
  const std::string file = std::filesystem::path(name != nullptr ? name : "").filename();
  return file.rfind("._", 0) == 0 || file == ".DS_Store";
}

ArchiveReader reader_for(std::string_view format) {
  ArchiveReader reader(archive_read_new(), &archive_read_free);
  if (format == "zip") {
    archive_read_support_format_zip_streamable(reader.get());
  } else if (format == "tar") {
    archive_read_support_format_tar(reader.get());
    archive_read_set_options(reader.get(), "read_concatenated_archives");
  } else {
    archive_read_support_filter_lz4(reader.get());
    archive_read_support_format_raw(reader.get());
  }
  return reader;
}

std::string_view archive_format_of(std::string_view start) {
  if (start.substr(0, kLegacyLz4Magic.size()) == kLegacyLz4Magic) return "lz4";
  if (start.empty() || start.front() == 0) return "";  // any run of zeros passes for an empty tar
  for (const std::string_view format : {"zip", "tar"}) {
    const ArchiveReader trial = reader_for(format);
    if (archive_read_open_memory(trial.get(), start.data(), start.size()) == ARCHIVE_OK) {
      return format;
    }
  }
  return "";
}

class ExtractedFile final : public ByteSource {
 public:
  ExtractedFile(std::unique_ptr<ByteSource> packed, std::string_view format)
      : ByteSource(packed->name()), packed_(std::move(packed)), reader_(reader_for(format)) {
    require(archive_read_open(reader_.get(), this, nullptr, &feed, nullptr) == ARCHIVE_OK);
    has_file_ = next_file();
  }

 private:
  // An exception must not pass through libarchive, so it waits for require().
  static la_ssize_t feed(archive* /*reader*/, void* owner, const void** block) {
    ExtractedFile& self = *static_cast<ExtractedFile*>(owner);
    try {
      self.take_block();
    } catch (...) {
      self.failure_below_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
    *block = self.fed_.data();
    return static_cast<la_ssize_t>(self.fed_.size());
  }

  void take_block() {
    fed_before_ += static_cast<la_int64_t>(fed_.size());
    fed_ = packed_->peek();
    packed_->skip(fed_.size());
  }

  std::size_t produce(char* into, std::size_t size) override {
    const la_ssize_t count = has_file_ ? archive_read_data(reader_.get(), into, size) : 0;
    require(count >= 0);
    if (count == 0 && ((has_file_ && next_file()) || rest_holds_zip_entry())) {
      throw InputError(fmt::format(
          "{}: the archive holds more than one file. Unpack it and name the one you mean.",
          name()));
    }
    return static_cast<std::size_t>(count);
  }

  bool next_file() {
    for (;;) {
      archive_entry* entry = nullptr;
      const int status = archive_read_next_header(reader_.get(), &entry);
      require(status == ARCHIVE_OK || status == ARCHIVE_WARN || status == ARCHIVE_EOF);
      if (status == ARCHIVE_EOF) return false;
      if (archive_entry_filetype(entry) == AE_IFREG && !is_finder_litter(entry)) return true;
    }
  }

  // libarchive stops at a zip's directory. Reading on finds a second zip, and makes the layers
  // below verify their checksums.
  bool rest_holds_zip_entry() {
    const la_int64_t used = archive_filter_bytes(reader_.get(), -1) - fed_before_;
    const auto unused_from = static_cast<std::size_t>(std::max<la_int64_t>(used, 0));
    std::string rest(fed_.substr(std::min(unused_from, fed_.size())));
    while (rest.find(kZipEntryMagic) == std::string::npos) {
      take_block();
      if (fed_.empty()) return false;
      rest.erase(0, rest.size() - std::min(rest.size(), kZipEntryMagic.size()));
      rest += fed_;
    }
    return true;
  }

  void require(bool succeeded) const {
    if (failure_below_) std::rethrow_exception(failure_below_);
    if (succeeded) return;
    const char* reason = archive_error_string(reader_.get());
    const std::string_view text = reason != nullptr ? reason : "it ends too soon";
    refuse_as_damaged(text.substr(0, text.find('\n')));
  }

  std::unique_ptr<ByteSource> packed_;
  ArchiveReader reader_;
  std::string_view fed_;       // the block that libarchive has now
  la_int64_t fed_before_ = 0;  // bytes in the blocks before it
  std::exception_ptr failure_below_;
  bool has_file_ = false;
};

}  // namespace

std::string_view extract(std::unique_ptr<ByteSource>& source) {
  const std::string_view format = archive_format_of(source->peek());
  if (!format.empty()) source = std::make_unique<ExtractedFile>(std::move(source), format);
  return format;
}

}  // namespace pagewave
