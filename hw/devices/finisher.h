// SiFive's test device, through which the guest turns the machine off.
#pragma once

#include <optional>

#include "hw/devices/device.h"

namespace pagewave {

class Finisher final : public Device {
 public:
  // The low half of what is written. After kFail, the high half is the guest's own code.
  enum class Order : std::uint16_t { kFail = 0x3333, kPass = 0x5555, kReset = 0x7777 };

  std::uint64_t read(std::uint64_t /*offset*/) override { return 0; }

  void write(std::uint64_t offset, std::uint64_t value, unsigned /*bytes*/) override {
    const auto order = static_cast<Order>(value);
    if (offset != 0 || (order != Order::kFail && order != Order::kPass && order != Order::kReset))
      return;
    order_ = order;
    code_ = static_cast<std::uint16_t>(value >> 16);
  }

  std::optional<Order> order() const { return order_; }
  std::uint16_t code() const { return code_; }

 private:
  std::optional<Order> order_;
  std::uint16_t code_ = 0;
};

}  // namespace pagewave
