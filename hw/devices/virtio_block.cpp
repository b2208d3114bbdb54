#include "hw/devices/virtio_block.h"

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

enum VirtioRegister {
  kMagic = 0x00,
  kVersion = 0x04,
  kDeviceId = 0x08,
  kVendorId = 0x0c,
  kFeatures = 0x10,
  kFeatureWord = 0x14,
  kQueueNumber = 0x30,
  kQueueLargest = 0x34,
  kQueueSize = 0x38,
  kQueueReady = 0x44,
  kNotify = 0x50,
  kInterrupts = 0x60,
  kAcknowledge = 0x64,
  kStatus = 0x70,
  kDescriptors = 0x80,  // these four have 64 bits
  kAvailable = 0x90,
  kUsed = 0xa0,
  kCapacity = 0x100,
};

enum BlockRequestType { kIn = 0, kOut = 1, kFlush = 4 };
enum BlockStatus : char { kOk, kIoError, kUnsupported };

struct BlockHeader {
  std::uint32_t type;
  std::uint32_t reserved;
  std::uint64_t sector;
};

}  // namespace

std::uint64_t VirtioBlock::read(std::uint64_t offset) {
  if (offset / 8 * 8 == kCapacity) return image_.size / kSectorBytes >> 8 * (offset % 8);
  const bool has_queue = state_.queue_number == 0;
  switch (offset) {
    case kMagic: return 0x7472'6976;  // "virt"
    case kVersion: return 2;
    case kDeviceId: return image_.bytes != nullptr ? 2 : 0;
    case kVendorId: return 0x554d'4551;                       // "QEMU", which xv6 insists on
    case kFeatures: return state_.feature_word == 1 ? 1 : 0;  // only VIRTIO_F_VERSION_1
    case kQueueLargest: return has_queue ? Virtqueue::kLargest : 0;
    case kQueueReady: return has_queue && state_.queue.is_ready ? 1 : 0;
    case kInterrupts: return state_.interrupts;
    case kStatus: return state_.status;
    default: return 0;
  }
}

void VirtioBlock::write(std::uint64_t offset, std::uint64_t value, unsigned bytes) {
  const auto word = static_cast<std::uint32_t>(value);
  Virtqueue no_queue;
  Virtqueue& queue = state_.queue_number == 0 ? state_.queue : no_queue;
  for (const auto& [at, address] : {std::pair{kDescriptors, &queue.descriptors},
                                    {kAvailable, &queue.available},
                                    {kUsed, &queue.used}}) {
    if (offset / 8 * 8 == at)
      *address = PhysicalAddress{with_bytes(raw(*address), offset % 8, bytes, value)};
  }
  switch (offset) {
    case kFeatureWord: state_.feature_word = word; break;
    case kQueueNumber: state_.queue_number = word; break;
    case kQueueSize: queue.size = std::min(word, Virtqueue::kLargest); break;
    case kQueueReady: queue.is_ready = word != 0; break;
    case kNotify: state_.due = state_.request ? state_.due : clock_.now; break;
    case kAcknowledge: state_.interrupts &= ~word; break;
    case kStatus:
      if (word == 0) state_ = {};
      state_.status = word;
      break;
    default: break;
  }
}

void VirtioBlock::advance() {
  if (const std::optional<Request>& done = state_.request) {
    *done->status = perform(*done);
    const std::uint64_t written = 1 + (done->type == kIn && *done->status == kOk ? done->bytes : 0);
    state_.queue.give_back(ram_, done->chain, static_cast<std::uint32_t>(written));
    state_.interrupts |= 1;
    plic_.request(board_map::Source::kDrive);
  }
  state_.request.reset();
  state_.due = kForever;
  if (std::optional<Virtqueue::Chain> chain = state_.queue.take(ram_))
    state_.due = clock_.now + time_for(state_.request.emplace(request_in(std::move(*chain))));
}

// A header, the data and a byte of status, which may share buffers.
VirtioBlock::Request VirtioBlock::request_in(Virtqueue::Chain chain) {
  if (chain.readable.empty() || chain.readable.front().size < sizeof(BlockHeader) ||
      chain.writable.empty() || chain.writable.back().size == 0) {
    throw CheckFailure("the guest gave the drive a request with no header, or no byte of status.");
  }
  BlockHeader header{};
  Virtqueue::Buffer& first = chain.readable.front();
  std::memcpy(&header, first.bytes, sizeof header);
  first = {first.bytes + sizeof header, first.size - sizeof header};
  Virtqueue::Buffer& last = chain.writable.back();
  char* const status = last.bytes + --last.size;
  const std::vector<Virtqueue::Buffer> data = header.type == kOut ? chain.readable : chain.writable;
  std::uint64_t bytes = 0;
  for (const Virtqueue::Buffer& buffer : data) bytes += buffer.size;
  return {std::move(chain), header.type, header.sector, data, bytes, status};
}

// The timing is given for a page.
Cycles VirtioBlock::time_for(const Request& request) const {
  if (request.type != kIn && request.type != kOut) return 0;
  return (request.sector == next_sector_ ? 0 : timing_.positioning) +
         timing_.transfer * (request.bytes / kSectorBytes) / (kTableBytes / kSectorBytes);
}

char VirtioBlock::perform(const Request& request) {
  if (request.type != kIn && request.type != kOut)
    return request.type == kFlush ? kOk : kUnsupported;
  if (request.sector > image_.size / kSectorBytes ||
      request.bytes > image_.size - request.sector * kSectorBytes) {
    return kIoError;
  }
  char* on_disk = image_.bytes + request.sector * kSectorBytes;
  for (const auto& [in_ram, size] : request.data) {
    const bool is_read = request.type == kIn;
    std::copy_n(is_read ? on_disk : in_ram, size, is_read ? in_ram : on_disk);
    on_disk += size;
  }
  ++(request.type == kIn ? reads_ : writes_);
  next_sector_ = request.sector + request.bytes / kSectorBytes;
  return kOk;
}

}  // namespace pagewave
