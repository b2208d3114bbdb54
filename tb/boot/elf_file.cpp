#include "tb/boot/elf_file.h"

#include <elf.h>
#include <fmt/format.h>

#include <cstring>

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

class ElfReader {
 public:
  ElfReader(std::string_view file, const std::string& origin) : file_(file), origin_(origin) {}

  ElfFile read() const {
    const auto header = at<Elf64_Ehdr>(0);
    if (header.e_machine != EM_RISCV || header.e_ident[EI_DATA] != ELFDATA2LSB)
      refuse("it is not for RISC-V. Build it with riscv64-unknown-elf-gcc.");
    if (header.e_ident[EI_CLASS] != ELFCLASS64)
      refuse(
          "it is for RV32, and the hart is RV64. Build it with -march=rv64imac_zicsr -mabi=lp64.");

    ElfFile elf{PhysicalAddress{header.e_entry}, {}, {}};
    for (unsigned index = 0; index < header.e_shnum; ++index) {
      const Elf64_Shdr table = section(header, index);
      if (table.sh_type == SHT_SYMTAB) read_symbols(header, table, elf);
    }
    for (unsigned index = 0; index < header.e_phnum; ++index) {
      const auto part = at<Elf64_Phdr>(header.e_phoff + std::uint64_t{index} * header.e_phentsize);
      if (part.p_type != PT_LOAD || part.p_memsz == 0) continue;
      if (part.p_filesz > part.p_memsz) refuse_as_damaged();
      elf.segments.push_back({PhysicalAddress{part.p_paddr}, bytes(part.p_offset, part.p_filesz),
                              part.p_memsz, part.p_offset == 0 ? first_section(header) : 0});
      // The hart starts with translation off.
      if (header.e_entry - part.p_vaddr < part.p_memsz)
        elf.entry = PhysicalAddress{header.e_entry - part.p_vaddr + part.p_paddr};
    }
    if (elf.segments.empty()) refuse("it has nothing to load. Link it first.");
    return elf;
  }

 private:
  [[noreturn]] void refuse(std::string_view why) const {
    throw InputError(fmt::format("{}: {}", origin_, why));
  }
  [[noreturn]] void refuse_as_damaged() const {
    refuse("this ELF file is cut short or damaged. Build or copy it again.");
  }

  std::string_view bytes(std::uint64_t offset, std::uint64_t size) const {
    if (offset > file_.size() || size > file_.size() - offset) refuse_as_damaged();
    return file_.substr(offset, size);
  }

  template <class Record>
  Record at(std::uint64_t offset) const {
    Record record;
    std::memcpy(&record, bytes(offset, sizeof record).data(), sizeof record);
    return record;
  }

  Elf64_Shdr section(const Elf64_Ehdr& header, std::uint64_t index) const {
    return at<Elf64_Shdr>(header.e_shoff + index * header.e_shentsize);
  }

  // Its offset in the file.
  std::uint64_t first_section(const Elf64_Ehdr& header) const {
    return header.e_shnum > 1 ? section(header, 1).sh_offset : 0;
  }

  void read_symbols(const Elf64_Ehdr& header, const Elf64_Shdr& table, ElfFile& elf) const {
    const Elf64_Shdr strings = section(header, table.sh_link);
    const std::string_view names = bytes(strings.sh_offset, strings.sh_size);
    for (std::uint64_t index = 0; index < table.sh_size / sizeof(Elf64_Sym); ++index) {
      const auto symbol = at<Elf64_Sym>(table.sh_offset + index * sizeof(Elf64_Sym));
      if (symbol.st_name >= names.size()) refuse_as_damaged();
      const std::string_view rest = names.substr(symbol.st_name);
      const std::string_view name = rest.substr(0, rest.find('\0'));
      // The assembler's own names start with $ or a dot.
      if (name.empty() || name[0] == '$' || name[0] == '.' ||
          ELF64_ST_TYPE(symbol.st_info) > STT_FUNC)
        continue;
      std::uint64_t code = 0;
      if (symbol.st_shndx < header.e_shnum) {
        const Elf64_Shdr home = section(header, symbol.st_shndx);
        const std::uint64_t into = symbol.st_value - home.sh_addr;
        if ((home.sh_flags & SHF_EXECINSTR) != 0 && into < home.sh_size)
          code = symbol.st_size != 0 ? symbol.st_size : home.sh_size - into;
      }
      elf.symbols.push_back({std::string(name), VirtualAddress{symbol.st_value}, code});
    }
  }

  std::string_view file_;
  const std::string& origin_;
};

}  // namespace

bool is_elf(std::string_view file) { return file.substr(0, SELFMAG) == ELFMAG; }

ElfFile read_elf(std::string_view file, const std::string& origin) {
  return ElfReader(file, origin).read();
}

}  // namespace pagewave
