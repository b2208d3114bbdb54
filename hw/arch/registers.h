// What software writes to the hardware and reads back.
#pragma once

#include "hw/arch/types.h"

namespace pagewave {

// satp, the privilege flags of mstatus, and menvcfg.ADUE.
struct Context {
  PhysicalAddress root{};
  Asid asid{};
  bool supervisor = false;
  bool sum = false;         // the supervisor may load from and store to user pages
  bool mxr = false;         // loads may read execute-only pages
  bool hardware_rm = true;  // the walker sets R and M; otherwise it faults
};

// Who reads the page tables after a TLB miss: the walker, or the OS.
enum class RefillBy : std::uint8_t { kHardware, kSoftware };

constexpr std::array<std::string_view, 2> names_of(RefillBy /*tag*/) {
  return {"hardware", "software"};
}

// sfence.vma. With neither flag it covers everything; ASID 0 is an ASID like any other.
struct Fence {
  bool by_vaddr = false;
  VirtualAddress vaddr{};
  bool by_asid = false;
  Asid asid{};
};

enum class TrackerOp : std::uint8_t {
  kLoad,             // `frame` holds a new page: start its history afresh
  kRead,             // reply with the value kept for `frame`
  kReadCounter,      // reply with the LRU counter
  kClearReferenced,  // clear the reference flop of `frame`
  kSetMask,          // `data` says which of the 64 frames from `frame` on a search may choose
  kSearch,           // reply with the victim
  kFlush,            // write every stamp held on chip to memory; and see TrackerInfo::sees_pages
  kPause,            // ignore references while `data` is 1; needs TrackerSpec::can_pause
};

constexpr std::array<std::string_view, 8> names_of(TrackerOp /*tag*/) {
  return {"load", "read", "read_counter", "clear_r", "set_mask", "search", "flush", "pause"};
}

struct TrackerCommand {
  TrackerOp op{};
  Frame frame{};
  std::uint64_t data = 0;
};

struct TrackerReply {
  std::uint64_t data = 0;
  bool tie = false;  // another frame had the victim's score
};

// Requests finish in order, so only reads interrupt: whatever was queued before one is done too.
struct DiskRequest {
  bool write = false;
  DiskBlock block{};
  Frame frame{};
};

// A page that was never written comes from its program's image; the blocks below are swap.
inline constexpr std::uint64_t kFirstImageBlock = std::uint64_t{1} << 63;

// A read of this block moves nothing and takes no time. Its interrupt tells the OS that the writes
// before it have finished.
inline constexpr DiskBlock kBarrierBlock{kFirstImageBlock - 1};

// One number for each page of each process.
constexpr std::uint64_t page_identity(ProcessId process, Page page) {
  return std::uint64_t{raw(process)} << 46 | raw(page);
}

constexpr DiskBlock image_block(ProcessId process, Page page) {
  return DiskBlock{kFirstImageBlock | page_identity(process, page)};
}

// The exception codes of the privileged specification.
constexpr unsigned page_fault_cause(Access access) {
  constexpr std::array<unsigned, 3> kCauses = {13, 15, 12};
  return kCauses.at(raw(access));
}

constexpr unsigned access_fault_cause(Access access) {
  constexpr std::array<unsigned, 3> kCauses = {5, 7, 1};
  return kCauses.at(raw(access));
}

}  // namespace pagewave
