#include "hw/devices/devices.h"

namespace pagewave {

BusResponse Devices::serve(const BusRequest& request) {
  const unsigned lane = lowest_set_bit(request.strobes);
  const unsigned bytes = bit_width(request.strobes) - lane;
  const std::array<std::pair<board_map::Window, Device*>, 5> map = {{
      {board_map::kFinisher, &finisher},
      {board_map::kClint, &clint},
      {board_map::kPlic, &plic},
      {board_map::kUart, &uart},
      {board_map::kDrive, &drive},
  }};
  for (const auto& [window, device] : map) {
    const std::uint64_t offset = raw(request.addr) + lane - raw(window.base);
    if (offset >= window.bytes || request.fetch) continue;
    if (!request.write) return {true, (device->read(offset) & low_bits(8 * bytes)) << 8 * lane};
    device->write(offset, request.data >> 8 * lane & low_bits(8 * bytes), bytes);
    return {true};
  }
  return {true, 0, /*error=*/true};
}

std::uint64_t Devices::advance() {
  if (uart.next_event() <= clock_.now) uart.advance();
  while (drive.next_event() <= clock_.now) drive.advance();
  return clint.lines() | plic.lines();
}

Cycles Devices::next_event() const {
  const Cycles timer = clint.timer_due();
  return std::min({timer > clock_.now ? timer : kForever, uart.next_event(), drive.next_event()});
}

Cycles Devices::may_raise(std::uint64_t lines) const {
  const auto reaches = [&](board_map::Source source) {
    return (plic.lines_after(source) & lines) != 0;
  };
  return std::min(
      {(lines & bit_of(Interrupt::kMachineTimer)) != 0 ? clint.timer_due() : kForever,
       reaches(board_map::Source::kUart) && uart.may_interrupt() ? uart.next_event() : kForever,
       reaches(board_map::Source::kDrive) ? drive.next_event() : kForever});
}

}  // namespace pagewave
