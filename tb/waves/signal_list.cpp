// The parts of SignalList that do not depend on a value's type.
#include <fmt/format.h>

#include "tb/waves/signals.h"

namespace pagewave {

// Most pins are as wide as their type in the model. A frame's or a level's is narrower.
unsigned SignalList::pin_width(std::string_view channel, std::string_view field,
                               unsigned type_bits) {
  if (field == "frame") return channel == "touch" ? 44 : 20;
  if (field == "slot") return 16;
  return field == "level" ? 3 : type_bits;
}

void SignalList::add_tlb_entries(const std::vector<TlbEntry>& entries) {
  for (std::size_t slot = 0; slot < entries.size(); ++slot) {
    const TlbEntry& entry = entries[slot];
    const auto name = [&](std::string_view stem) {
      return declarations_ != nullptr ? fmt::format("{}_{}", stem, slot) : "";
    };
    add(name("valid"), entry.valid);
    add(name("page"), entry.page, entry.valid);
    add(name("asid"), entry.asid, entry.valid);
    add(name("pte"), entry.pte, entry.valid);
    add(name("level"), entry.level, entry.valid);
  }
}

void SignalList::add_traced(const TracedValues& traced) {
  if (!traced.signals) return;
  for (const TracedSignal& signal : *traced.signals) {
    const std::uint64_t* words = &traced.words[signal.first_word];
    values_.insert(values_.end(), words, words + words_for(signal.width));
    if (declarations_ == nullptr) continue;
    const Notation as_number = signal.width == 1 ? Notation::kBinary : Notation::kHex;
    declarations_->push_back({"inside." + signal.scope,
                              signal.name,
                              signal.width,
                              signal.is_clock ? Notation::kClock : as_number,
                              {},
                              signal.range});
  }
}

}  // namespace pagewave
