#include "tb/io/packed_output.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <cstring>

#include "hw/arch/errors.h"

namespace pagewave {

PackedOutput::PackedOutput(std::string_view option, const std::filesystem::path& path)
    : origin_(fmt::format("{} {}", option, path.string())),
      file_(option, path),
      archive_(archive_write_new(), &archive_write_free) {
  const std::filesystem::path extension = path.extension();
  auto* add_filter = &archive_write_add_filter_gzip;
  if (extension == ".xz") add_filter = &archive_write_add_filter_xz;
  if (extension == ".bz2") add_filter = &archive_write_add_filter_bzip2;
  if (extension == ".zst") add_filter = &archive_write_add_filter_zstd;
  require(add_filter(archive_.get()) >= ARCHIVE_WARN);
  archive_write_set_format_raw(archive_.get());
  archive_write_set_bytes_in_last_block(archive_.get(), 1);
  require(archive_write_open_filename(archive_.get(), file_.flushed_temporary().c_str()) ==
          ARCHIVE_OK);

  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                       &archive_entry_free);
  archive_entry_set_filetype(entry.get(), AE_IFREG);
  require(archive_write_header(archive_.get(), entry.get()) == ARCHIVE_OK);
}

void PackedOutput::write(std::string_view bytes) {
  require(archive_write_data(archive_.get(), bytes.data(), bytes.size()) >= 0);
}

void PackedOutput::commit() {
  require(archive_write_close(archive_.get()) == ARCHIVE_OK);
  file_.commit();
}

void PackedOutput::require(bool succeeded) const {
  if (succeeded) return;
  throw InputError(fmt::format("{}: cannot write it: {}. Check that there is room.", origin_,
                               std::strerror(archive_errno(archive_.get()))));
}

}  // namespace pagewave
