// A moment of a boot, as --waves-from and --switch-at name it.
#pragma once

#include <array>
#include <string>

#include "hw/arch/types.h"

namespace pagewave {

class Symbols;

// Sees the console's output go by.
class TextWatch {
 public:
  explicit TextWatch(std::string text) : text_(std::move(text)) {}

  void take(char byte);
  bool has_seen() const { return has_seen_; }
  void start_again() { *this = TextWatch(text_); }

 private:
  std::string text_;
  std::string tail_;
  bool has_seen_ = false;
};

// How far the boot has come, between two instructions.
struct BootProgress {
  Cycles cycle = 0;
  std::uint64_t instructions = 0;
  std::uint64_t faults = 0;
  VirtualAddress pc{};
  bool has_marked_region = false;
};

class Trigger {
 public:
  enum class Kind : std::uint8_t { kCycle, kInstruction, kFault, kSymbol, kPc, kText, kRegion };

  static constexpr VirtualAddress kNoPc{1};

  Trigger(std::string_view option, std::string_view typed, const Symbols& symbols);

  bool has_come(const BootProgress& progress) const;
  // It need not be asked before this cycle, unless the hart traps, marks a region, uses a device
  // or gets to pc().
  Cycles soonest(const BootProgress& progress) const;
  VirtualAddress pc() const { return is_at_pc() ? VirtualAddress{number_} : kNoPc; }
  bool is_at_pc() const { return kind_ == Kind::kSymbol || kind_ == Kind::kPc; }

  Kind kind() const { return kind_; }
  std::uint64_t number() const { return number_; }
  TextWatch& text() { return text_; }
  // "--switch-at fault:3"
  const std::string& origin() const { return origin_; }

 private:
  std::string origin_;
  Kind kind_{};
  std::uint64_t number_ = 0;
  TextWatch text_{""};
};

constexpr std::array<std::string_view, 7> names_of(Trigger::Kind /*tag*/) {
  return {"cycle", "instruction", "fault", "symbol", "pc", "text", "region"};
}

}  // namespace pagewave
