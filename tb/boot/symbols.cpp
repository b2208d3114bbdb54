#include "tb/boot/symbols.h"

#include <fmt/format.h>

#include "sw/text/text.h"

namespace pagewave {

std::optional<VirtualAddress> Symbols::find(std::string_view name) const {
  std::optional<VirtualAddress> found;
  for (const Symbol& symbol : symbols_) {
    if (symbol.name != name) continue;
    if (found && found != symbol.address) return std::nullopt;
    found = symbol.address;
  }
  return found;
}

std::string Symbols::why_not(std::string_view name) const {
  if (symbols_.empty()) return "the kernel has no symbols. Give pc:0xADDRESS.";
  std::vector<std::string_view> names;
  std::string places;
  for (const Symbol& symbol : symbols_) {
    names.push_back(symbol.name);
    if (symbol.name == name) places += fmt::format(" pc:{:#x}", raw(symbol.address));
  }
  if (!places.empty()) return "several symbols have that name. Give one of" + places + ".";
  const std::optional<std::string_view> meant = likely_meant(name, names);
  return "the kernel has no such symbol" + (meant ? fmt::format("; did you mean {}?", *meant)
                                                  : ". Was it inlined? Give pc:0xADDRESS.");
}

std::string Symbols::name_of(VirtualAddress pc) const {
  const Symbol* nearest = nullptr;
  for (const Symbol& symbol : symbols_) {
    if (raw(pc) - raw(symbol.address) < symbol.bytes &&
        (nearest == nullptr || symbol.address >= nearest->address)) {
      nearest = &symbol;
    }
  }
  if (nearest == nullptr) return "";
  const std::uint64_t offset = raw(pc) - raw(nearest->address);
  return offset == 0 ? nearest->name : fmt::format("{}+{:#x}", nearest->name, offset);
}

std::string Symbols::describe(VirtualAddress pc) const {
  const std::string name = name_of(pc);
  return fmt::format("{:#x}{}", raw(pc), name.empty() ? "" : " (" + name + ")");
}

}  // namespace pagewave
