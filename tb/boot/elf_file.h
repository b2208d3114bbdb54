// A 64-bit RISC-V executable.
#pragma once

#include "tb/boot/symbols.h"

namespace pagewave {

struct ElfFile {
  struct Segment {
    PhysicalAddress address{};
    std::string_view bytes;  // a part of the file
    std::uint64_t size = 0;  // in memory, where zeros follow the bytes
    std::uint64_t headers =
        0;  // how many of the first bytes are the file's own headers, and no more
  };

  PhysicalAddress entry{};
  std::vector<Segment> segments;
  std::vector<Symbols::Symbol> symbols;
};

bool is_elf(std::string_view file);
// `origin` starts the message of an InputError.
ElfFile read_elf(std::string_view file, const std::string& origin);

}  // namespace pagewave
