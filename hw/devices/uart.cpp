#include "hw/devices/uart.h"

#include <utility>

namespace pagewave {
namespace {

enum UartRegister { kData, kIer, kIirOrFcr, kLcr, kMcr, kLsr, kMsr };

constexpr std::uint8_t kOnReceived = 1;  // these two are bits of IER
constexpr std::uint8_t kOnEmpty = 2;
constexpr std::uint8_t kDivisorLatch = 0x80;  // of LCR
constexpr std::uint8_t kLoopback = 0x10;      // of MCR
constexpr std::uint8_t kTransmitterIsEmpty = 0x60;
constexpr std::uint8_t kModemIsReady = 0xb0;

// In microseconds: a byte at 115,200 baud, and how often a silent line is looked at.
constexpr std::uint64_t kByteTime = 87;
constexpr std::uint64_t kListeningTime = 1000;

}  // namespace

std::uint64_t Uart::read(std::uint64_t offset) {
  if (offset <= kIer && (written_[kLcr] & kDivisorLatch) != 0) return divisor_.at(offset);
  switch (offset) {
    case kData:
      if (received_) listens_at_ = clock_.now + clock_.cycles_in(kByteTime);
      return static_cast<std::uint8_t>(std::exchange(received_, std::nullopt).value_or(0));
    case kIirOrFcr: return identify_interrupt() | ((written_[kIirOrFcr] & 1) != 0 ? 0xc0U : 0U);
    case kLsr: return kTransmitterIsEmpty | (received_ ? 1U : 0U);
    case kMsr: return kModemIsReady;
    default: return offset < written_.size() ? written_.at(offset) : 0;
  }
}

std::uint8_t Uart::identify_interrupt() {
  if (received_ && (written_[kIer] & kOnReceived) != 0) return 4;
  return std::exchange(tells_of_empty_, false) ? 2 : 1;
}

// Each new cause is one request to the PLIC, and not a level. Older versions of xv6 never
// acknowledge the transmitter's, and rely on that in QEMU too.
void Uart::write(std::uint64_t offset, std::uint64_t value, unsigned /*bytes*/) {
  const auto byte = static_cast<std::uint8_t>(value);
  if (offset <= kIer && (written_[kLcr] & kDivisorLatch) != 0) {
    divisor_.at(offset) = byte;
    return;
  }
  if (offset < written_.size()) written_.at(offset) = offset == kIer ? byte & 0xf : byte;
  if (offset == kData && (written_[kMcr] & kLoopback) != 0) {
    receive(static_cast<char>(byte));
  } else if (offset == kData) {
    line_.put(static_cast<char>(byte));
  }
  if (offset > kIer) return;
  tells_of_empty_ = (written_[kIer] & kOnEmpty) != 0;
  if (tells_of_empty_ || (offset == kIer && received_ && (byte & kOnReceived) != 0))
    plic_.request(board_map::Source::kUart);
}

Cycles Uart::next_event() const {
  return received_ || !line_.may_give_more() ? kForever : listens_at_;
}

bool Uart::may_interrupt() const {
  return next_event() != kForever && (written_[kIer] & kOnReceived) != 0;
}

void Uart::advance() {
  listens_at_ = clock_.now + clock_.cycles_in(kListeningTime);
  if (const std::optional<char> byte = line_.take()) receive(*byte);
}

void Uart::receive(char byte) {
  received_ = byte;
  if ((written_[kIer] & kOnReceived) != 0) plic_.request(board_map::Source::kUart);
}

}  // namespace pagewave
