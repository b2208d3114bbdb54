#include "tb/cost/cell_library.h"

#include <fmt/format.h>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/cost/plain_cells.h"
#include "tb/io/files.h"

namespace pagewave {
namespace {

constexpr std::string_view kOsu018 = "osu018";
constexpr const char* kOsu018Path = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

std::string first_buffer_in(std::string_view liberty) {
  for (const std::string_view line : split(liberty, '\n')) {
    const std::size_t open = line.find('(');
    if (open == std::string_view::npos || trim(line.substr(0, open)) != "cell") continue;
    std::string_view name = trim(line.substr(open + 1, line.find(')') - open - 1));
    if (name.size() > 2 && name.front() == '"') name = name.substr(1, name.size() - 2);
    if (lower_case(name).find("buf") != std::string::npos) return std::string(name);
  }
  return {};
}

CellLibrary library_of(std::string_view name, std::string liberty) {
  std::string buffer = first_buffer_in(liberty);
  return {std::string(name), std::move(liberty), std::move(buffer)};
}

}  // namespace

bool is_known_library(const std::string& typed) { return typed == kOsu018 || typed == kPlainCells; }

CellLibrary open_cell_library(const std::string& typed) {
  const bool has_osu018 = std::filesystem::exists(kOsu018Path);
  if (typed == kPlainCells || (typed.empty() && !has_osu018))
    return library_of(kPlainCells, plain_cells_liberty());
  if (typed == kOsu018 && !has_osu018) {
    throw InputError(fmt::format(
        "--liberty {}: it is not installed. Debian 12 has it in qflow-tech-osu018; elsewhere, give "
        "the path of a copy, or use --liberty {}.",
        typed, kPlainCells));
  }
  const std::filesystem::path path = typed.empty() || typed == kOsu018 ? kOsu018Path : typed;
  CellLibrary library = library_of(path.stem().string(), read_file("--liberty", path, bit(30)));
  if (library.buffer.empty()) {
    throw InputError(
        fmt::format("--liberty {}: it has no cell with 'buf' in its name. Name an unpacked "
                    "Liberty (.lib) file of standard cells.",
                    typed));
  }
  return library;
}

}  // namespace pagewave
