// Spike's way for a test to print and to end, which riscv-tests use: a word in RAM at the symbol
// `tohost`, that the host looks at now and then.
#pragma once

#include "hw/arch/errors.h"
#include "hw/devices/ram.h"
#include "hw/devices/uart.h"
#include "tb/boot/symbols.h"

namespace pagewave {

class Tohost {
 public:
  static constexpr Cycles kPeriod = 1000;

  Tohost(const Symbols& symbols, Ram& ram, SerialLine& console) : ram_(ram), console_(console) {
    word_ = PhysicalAddress{raw(symbols.find("tohost").value_or(VirtualAddress{}))};
    if (ram.holds(word_, sizeof(std::uint64_t))) due_ = kPeriod;
  }

  Cycles next_look() const { return due_; }

  bool has_exited() const { return exit_word_ != 0; }
  std::uint64_t exit_code() const { return exit_word_ / 2; }

  void look(Cycles now) {
    constexpr std::uint64_t kPrint = 0x0101;  // device 1, command 1
    if (due_ == kForever) return;
    due_ = (now / kPeriod + 1) * kPeriod;
    const std::uint64_t word = ram_.read(word_);
    if (word >> 48 == 0 && word % 2 == 1) {
      exit_word_ = word;
    } else if (word >> 48 == kPrint) {
      console_.put(static_cast<char>(word));
      ram_.write(word_, std::uint64_t{0});
    } else if (word != 0) {
      throw CheckFailure(
          "the guest asked for a system call through tohost, which can only print a "
          "byte and exit here.");
    }
  }

 private:
  Ram& ram_;
  SerialLine& console_;
  PhysicalAddress word_{};
  Cycles due_ = kForever;
  std::uint64_t exit_word_ = 0;
};

}  // namespace pagewave
