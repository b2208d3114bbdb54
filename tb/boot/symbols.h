// The names in the guest's ELF files.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hw/arch/types.h"

namespace pagewave {

class Symbols {
 public:
  struct Symbol {
    std::string name;
    VirtualAddress address{};
    std::uint64_t bytes = 0;  // of code. A label reaches to the end of its section
  };

  void add(Symbol symbol) { symbols_.push_back(std::move(symbol)); }
  const std::vector<Symbol>& all() const { return symbols_; }

  // Nothing if there is none, or if there are several at different addresses.
  std::optional<VirtualAddress> find(std::string_view name) const;
  // A message for a name that was not found.
  std::string why_not(std::string_view name) const;
  // "main+0x1c", or empty.
  std::string name_of(VirtualAddress pc) const;
  // "0x80000f1c (main+0x1c)"
  std::string describe(VirtualAddress pc) const;

 private:
  std::vector<Symbol> symbols_;
};

}  // namespace pagewave
