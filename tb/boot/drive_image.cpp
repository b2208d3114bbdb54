#include "tb/boot/drive_image.h"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "hw/arch/errors.h"
#include "hw/devices/virtio_block.h"
#include "tb/io/host.h"

namespace pagewave {

// It is mapped, so the host pays only for the parts that the guest uses.
DriveImage::DriveImage(const std::string& path) {
  if (path.empty()) return;
  const auto refuse = [&](std::string_view why) {
    return InputError(fmt::format("--drive {}: {}", path, why));
  };
  const auto unreadable = [&] {
    return refuse(fmt::format("cannot read it: {}. Name a raw disk image.", std::strerror(errno)));
  };
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0) throw unreadable();
  const auto size = static_cast<std::uint64_t>(facts.st_size);
  if (!S_ISREG(facts.st_mode) || size == 0 || size % VirtioBlock::kSectorBytes != 0)
    throw refuse("name a raw disk image: a file of whole sectors of 512 bytes.");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(open_privately(path, "rb"),
                                                             &std::fclose);
  if (!file) throw unreadable();
  std::array<char, 4> magic{};
  if (std::string_view(magic.data(), std::fread(magic.data(), 1, magic.size(), file.get())) ==
      "QFI\xfb")
    throw refuse("it is qcow2. Make a raw image with 'qemu-img convert -O raw'.");
  void* const bytes = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_NORESERVE,
                           fileno(file.get()), 0);
  if (bytes == MAP_FAILED) throw unreadable();
  content_ = {static_cast<char*>(bytes), size};
}

DriveImage::~DriveImage() {
  if (content_.bytes != nullptr) munmap(content_.bytes, content_.size);
}

}  // namespace pagewave
