#include "hw/devices/virtqueue.h"

#include <sstream>

#include "hw/arch/errors.h"

namespace pagewave {
namespace {

struct Descriptor {
  PhysicalAddress address;
  std::uint32_t bytes;
  std::uint16_t flags;
  std::uint16_t next;
};

constexpr std::uint16_t kHasNext = 1;
constexpr std::uint16_t kDeviceWrites = 2;

struct UsedEntry {
  std::uint32_t head;
  std::uint32_t bytes;
};

// Both rings start with 16 bits of flags, and 16 that count their entries.
constexpr std::uint64_t kRingCount = 2;
constexpr std::uint64_t kRingEntries = 4;

PhysicalAddress in_ram(const Ram& ram, PhysicalAddress address, std::uint64_t bytes) {
  if (ram.holds(address, bytes)) return address;
  std::ostringstream text;
  text << "the guest gave the drive " << bytes << " bytes at 0x" << std::hex << raw(address)
       << ", which is not in RAM. A device takes physical addresses.";
  throw CheckFailure(text.str());
}

template <class Value>
Value read_in_ram(const Ram& ram, PhysicalAddress address) {
  return ram.read<Value>(in_ram(ram, address, sizeof(Value)));
}

}  // namespace

std::optional<Virtqueue::Chain> Virtqueue::take(const Ram& ram) {
  if (!is_ready || size == 0 || read_in_ram<std::uint16_t>(ram, available + kRingCount) == taken_)
    return std::nullopt;
  Chain chain;
  const std::uint64_t place = taken_++ % size;
  chain.head = read_in_ram<std::uint16_t>(ram, available + kRingEntries + 2 * place);
  Descriptor link{{}, 0, kHasNext, chain.head};
  for (std::uint32_t length = 0; (link.flags & kHasNext) != 0; ++length) {
    if (link.next >= size || length == size)
      throw CheckFailure("the guest gave the drive descriptors that loop, or leave their table.");
    link = read_in_ram<Descriptor>(ram, descriptors + sizeof(Descriptor) * link.next);
    ((link.flags & kDeviceWrites) != 0 ? chain.writable : chain.readable)
        .push_back({ram.at(in_ram(ram, link.address, link.bytes)), link.bytes});
  }
  return chain;
}

void Virtqueue::give_back(Ram& ram, const Chain& chain, std::uint32_t bytes_written) {
  if (size == 0) return;
  in_ram(ram, used, kRingEntries + sizeof(UsedEntry) * size);
  ram.write(used + kRingEntries + sizeof(UsedEntry) * (given_back_ % size),
            UsedEntry{chain.head, bytes_written});
  ram.write(used + kRingCount, ++given_back_);
}

}  // namespace pagewave
