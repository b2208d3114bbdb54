#include "tb/boot/trigger.h"

#include <fmt/format.h>

#include "sw/text/text.h"
#include "tb/boot/symbols.h"
#include "tb/config/quantities.h"

namespace pagewave {

void TextWatch::take(char byte) {
  if (has_seen_ || text_.empty()) return;
  if (tail_.size() == text_.size()) tail_.erase(0, 1);
  tail_ += byte;
  has_seen_ = tail_ == text_;
}

Trigger::Trigger(std::string_view option, std::string_view typed, const Symbols& symbols)
    : origin_(fmt::format("--{} {}", option, typed)) {
  const std::size_t colon = typed.find(':');
  const std::string_view value = colon == std::string_view::npos ? "" : typed.substr(colon + 1);
  std::string_view name = typed.substr(0, colon);
  if (!name.empty() && name.back() == 's') name.remove_suffix(1);
  const std::optional<Kind> kind = parse_name<Kind>(name);
  std::optional<std::uint64_t> number = parse_number(value);
  if (kind == Kind::kSymbol && !value.empty()) {
    const std::optional<VirtualAddress> address = symbols.find(value);
    if (!address) refuse_value(option, typed, symbols.why_not(value));
    number = raw(*address);
  }
  const bool is_whole = kind == Kind::kRegion ? value.empty()
                        : kind == Kind::kText ? !value.empty()
                                              : number && (kind != Kind::kFault || number > 0);
  if (!kind || !is_whole) {
    refuse_value(option, typed,
                 "write cycle:N, instruction:N, fault:N (from 1), symbol:NAME, pc:0xADDRESS, "
                 "text:TEXT or region.");
  }
  kind_ = *kind;
  number_ = number.value_or(0);
  if (kind_ == Kind::kText) text_ = TextWatch(std::string(value));
}

bool Trigger::has_come(const BootProgress& progress) const {
  switch (kind_) {
    case Kind::kCycle: return progress.cycle >= number_;
    case Kind::kInstruction: return progress.instructions >= number_;
    case Kind::kFault: return progress.faults >= number_;
    case Kind::kText: return text_.has_seen();
    case Kind::kRegion: return progress.has_marked_region;
    default: return progress.pc == pc();
  }
}

// An instruction takes a cycle at least.
Cycles Trigger::soonest(const BootProgress& progress) const {
  if (kind_ == Kind::kCycle) return number_;
  if (kind_ != Kind::kInstruction) return kForever;
  const std::uint64_t left = number_ - std::min(number_, progress.instructions);
  return progress.cycle + std::min(left, kForever - progress.cycle);
}

}  // namespace pagewave
