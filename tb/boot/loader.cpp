#include "tb/boot/loader.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/boot/device_tree.h"
#include "tb/boot/elf_file.h"
#include "tb/config/quantities.h"
#include "tb/io/files.h"

namespace pagewave {
namespace {

constexpr std::uint64_t kLargestFile = bit(32);
constexpr PhysicalAddress kAfterFirmware = board_map::kRam + bit(21);  // where fw_jump jumps to
// fw_jump moves the device tree here, whatever is there.
constexpr board_map::Window kMovedTree{board_map::kRam + 0x220'0000, bit(16)};

// The start of a Linux image.
struct ImageHeader {
  std::array<std::uint64_t, 2> code_and_offset;
  std::uint64_t bytes_in_memory;
  std::array<std::uint64_t, 4> others;
  std::array<char, 4> magic;
};

std::optional<ImageHeader> linux_header(std::string_view file) {
  ImageHeader header{};
  std::memcpy(&header, file.data(), std::min(file.size(), sizeof header));
  if (std::string_view(header.magic.data(), header.magic.size()) != "RSC\x05") return std::nullopt;
  return header;
}

class Loader {
 public:
  Loader(const BootConfig& config, Ram& ram) : config_(config), ram_(ram), top_(ram.end()) {}

  Guest load() {
    const PhysicalAddress kernel = load_kernel();
    guest_.entry = VirtualAddress{raw(config_.bios.empty() ? kernel : load_bios())};
    const PhysicalAddress tree = load_tree_and_initrd();
    guest_.arguments = {0, raw(tree), 0};
    if (!config_.bios.empty()) {
      // Its magic, version, next address, next mode, options and hart.
      const std::array<std::uint64_t, 6> next = {0x4942'534f, 2, raw(kernel), 1, 0, 0};
      guest_.arguments[2] = raw(place_on_top(
          "the firmware's notes", {reinterpret_cast<const char*>(next.data()), sizeof next}));
    }
    if (config_.bios.find("fw_jump") != std::string::npos) refuse_misfits_of_fw_jump(kernel);
    return std::move(guest_);
  }

 private:
  struct Placed {
    std::string origin;
    board_map::Window window;
  };

  // Returns where it starts, as the next two do.
  PhysicalAddress load_elf(const std::string& origin, std::string_view file) {
    ElfFile elf = read_elf(file, origin);
    for (ElfFile::Segment& part : elf.segments) {
      // With -Ttext, the linker maps the file's headers just below the code.
      const std::uint64_t below = raw(board_map::kRam) - raw(part.address);
      const std::uint64_t cut = below <= std::min(part.headers, part.bytes.size()) ? below : 0;
      place(origin, {part.address + cut, part.size - cut}, part.bytes.substr(cut));
    }
    for (Symbols::Symbol& symbol : elf.symbols) guest_.symbols.add(std::move(symbol));
    return elf.entry;
  }

  PhysicalAddress load_kernel() {
    const std::string file = read_file("the kernel", config_.kernel, kLargestFile);
    if (is_elf(file)) return load_elf(config_.kernel, file);
    const std::optional<ImageHeader> header = linux_header(file);
    if (!header) {
      throw InputError(fmt::format(
          "{}: it is neither an ELF file nor a Linux image for RISC-V. If it is packed, unpack it; "
          "a disk image goes after --drive.",
          config_.kernel));
    }
    if (config_.bios.empty()) {
      throw InputError(
          fmt::format("{}: Linux needs firmware. Install Debian's opensbi, and add --bios "
                      "/usr/lib/riscv64-linux-gnu/opensbi/generic/fw_jump.elf.",
                      config_.kernel));
    }
    place(config_.kernel, {kAfterFirmware, std::max(header->bytes_in_memory, file.size())}, file);

    return kAfterFirmware;
  }

  PhysicalAddress load_bios() {
    const std::string origin = "--bios " + config_.bios;
    const std::string file = read_file("--bios", config_.bios, kLargestFile);
    if (is_elf(file)) return load_elf(origin, file);
    place(origin, {board_map::kRam, file.size()}, file);
    return board_map::kRam;
  }

  // At the top of RAM, where a kernel is least likely to tread.
  PhysicalAddress load_tree_and_initrd() {
    board_map::Window initrd{};
    if (!config_.initrd.empty()) {
      const std::string origin = "--initrd " + config_.initrd;
      const std::string file = read_file("--initrd", config_.initrd, kLargestFile);
      initrd = {place_on_top(origin, file), file.size()};
    }
    constexpr std::size_t kRoomForFirmware = bit(13);  // which adds to the tree where it lies
    const std::string tree = device_tree(config_, initrd) + std::string(kRoomForFirmware, '\0');
    return place_on_top("the device tree", tree);
  }

  // Its addresses are fixed when it is built.
  void refuse_misfits_of_fw_jump(PhysicalAddress kernel) const {
    const auto refuse = [&](const std::string& why) {
      throw InputError(
          fmt::format("--bios {}: it {}. Use fw_dynamic.elf, which does not.", config_.bios, why));
    };
    const std::string moves = fmt::format("moves the device tree to {:#x}", raw(kMovedTree.base));
    if (kernel != kAfterFirmware)
      refuse(fmt::format("jumps to {:#x}, and the kernel starts at {:#x}", raw(kAfterFirmware),
                         raw(kernel)));
    if (!ram_.holds(kMovedTree.base, kMovedTree.bytes)) refuse(moves + ", beyond this --memory");
    for (const Placed& other : placed_) {
      if (overlap(other.window, kMovedTree)) refuse(moves + ", over " + other.origin);
    }
  }

  static bool overlap(board_map::Window one, board_map::Window other) {
    return one.base < other.base + other.bytes && other.base < one.base + one.bytes;
  }

  [[noreturn]] void refuse_as_too_small(const std::string& origin) const {
    throw InputError(fmt::format("{}: there is no room for it in {} of RAM. Give more --memory.",
                                 origin, as_bytes(ram_.size())));
  }

  PhysicalAddress place_on_top(const std::string& origin, std::string_view bytes) {
    top_ = PhysicalAddress{(raw(top_) - bytes.size()) & ~low_bits(kTableBits)};
    const board_map::Window window{top_, bytes.size()};
    const auto is_in_the_way = [&](const Placed& other) { return overlap(window, other.window); };
    if (!ram_.holds(top_) || std::any_of(placed_.begin(), placed_.end(), is_in_the_way))
      refuse_as_too_small(origin);
    place(origin, window, bytes);
    return top_;
  }

  void place(const std::string& origin, board_map::Window window, std::string_view bytes) {
    if (window.base < board_map::kRam) {
      throw InputError(fmt::format(
          "{}: it loads at {:#x}, and RAM starts at {:#x}. A kernel must be linked there, with "
          "-mcmodel=medany; a user's program needs a kernel to run it.",
          origin, raw(window.base), raw(board_map::kRam)));
    }
    if (!ram_.holds(window.base, window.bytes)) refuse_as_too_small(origin);
    for (const Placed& other : placed_) {
      if (other.origin == origin || !overlap(window, other.window)) continue;
      throw InputError(fmt::format(
          "{}: it loads at {:#x}, and so does {}. Drop --bios, or link the kernel at {:#x}.",
          origin, raw(std::max(window.base, other.window.base)), other.origin,
          raw(kAfterFirmware)));
    }
    placed_.push_back({origin, window});
    std::copy(bytes.begin(), bytes.end(), ram_.at(window.base));
  }

  const BootConfig& config_;
  Ram& ram_;
  PhysicalAddress top_;
  std::vector<Placed> placed_;
  Guest guest_;
};

}  // namespace

Guest load_guest(const BootConfig& config, Ram& ram) { return Loader(config, ram).load(); }

}  // namespace pagewave
