// A virtio block device, with the registers of virtio-mmio version 2. It serves one request at a
// time, and moves the data when the request's time is up.
#pragma once

#include "hw/devices/plic.h"
#include "hw/devices/virtqueue.h"
#include "hw/disk/disk.h"
#include "hw/hart/timebase.h"

namespace pagewave {

class VirtioBlock final : public Device {
 public:
  static constexpr std::uint64_t kSectorBytes = 512;

  // With no `image`, the slot is empty.
  VirtioBlock(Virtqueue::Buffer image, const DiskConfig& timing, Ram& ram, Plic& plic,
              const Timebase& clock)
      : image_(image), timing_(timing), ram_(ram), plic_(plic), clock_(clock) {}

  std::uint64_t read(std::uint64_t offset) override;
  void write(std::uint64_t offset, std::uint64_t value, unsigned bytes) override;

  // Call it when next_event() has come.
  void advance();
  Cycles next_event() const { return state_.due; }

  std::uint64_t reads() const { return reads_; }
  std::uint64_t writes() const { return writes_; }

 private:
  struct Request {
    Virtqueue::Chain chain;
    std::uint32_t type = 0;
    std::uint64_t sector = 0;
    std::vector<Virtqueue::Buffer> data;
    std::uint64_t bytes = 0;  // of the data
    char* status = nullptr;
  };

  // All that a reset forgets.
  struct State {
    std::uint32_t status = 0;
    std::uint32_t feature_word = 0;
    std::uint32_t queue_number = 0;
    std::uint32_t interrupts = 0;
    Virtqueue queue;
    std::optional<Request> request;
    Cycles due = kForever;
  };

  static Request request_in(Virtqueue::Chain chain);
  Cycles time_for(const Request& request) const;
  char perform(const Request& request);

  Virtqueue::Buffer image_;
  DiskConfig timing_;
  Ram& ram_;
  Plic& plic_;
  const Timebase& clock_;

  State state_;
  std::optional<std::uint64_t> next_sector_;  // that needs no seek
  std::uint64_t reads_ = 0;
  std::uint64_t writes_ = 0;
};

}  // namespace pagewave
