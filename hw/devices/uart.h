// A 16550. It sends at once, and takes a byte from the line only when the last has been read, so
// none is ever overrun.
#pragma once

#include <optional>

#include "hw/devices/plic.h"
#include "hw/hart/timebase.h"

namespace pagewave {

// Whoever is at the other end.
class SerialLine {
 public:
  virtual ~SerialLine() = default;

  virtual void put(char byte) = 0;
  virtual std::optional<char> take() = 0;
  // Whether a byte may yet come, even if nothing more is put.
  virtual bool may_give_more() const = 0;
};

class Uart final : public Device {
 public:
  Uart(SerialLine& line, Plic& plic, const Timebase& clock)
      : line_(line), plic_(plic), clock_(clock) {}

  std::uint64_t read(std::uint64_t offset) override;
  void write(std::uint64_t offset, std::uint64_t value, unsigned bytes) override;

  // Call it when next_event() has come.
  void advance();
  Cycles next_event() const;
  bool may_interrupt() const;

 private:
  std::uint8_t identify_interrupt();
  void receive(char byte);

  SerialLine& line_;
  Plic& plic_;
  const Timebase& clock_;

  std::optional<char> received_;
  Cycles listens_at_ = 0;
  bool tells_of_empty_ = false;  // the transmitter's interrupt
  std::array<std::uint8_t, 2> divisor_{};
  std::array<std::uint8_t, 8> written_{};  // to each register
};

}  // namespace pagewave
