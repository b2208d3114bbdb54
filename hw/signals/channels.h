// The bundles of wires between blocks. A payload means something only while `valid` is high.
// A request moves on a rising edge with valid and ready both high. A response lasts one cycle
// and has no ready: whoever asked is waiting for it.
#pragma once

#include "hw/arch/pte.h"
#include "hw/arch/registers.h"
#include "hw/signals/fields.h"

namespace pagewave {

struct TranslateRequest {
  bool valid = false;
  VirtualAddress vaddr{};
  Access access{};

  static constexpr auto fields() {
    using T = TranslateRequest;
    return std::tuple{field("valid", &T::valid), field("vaddr", &T::vaddr),
                      field("access", &T::access)};
  }
};

struct TranslateResponse {
  bool valid = false;
  bool fault = false;
  bool hit = false;         // the first lookup found an entry
  PhysicalAddress paddr{};  // zero on a fault

  static constexpr auto fields() {
    using T = TranslateResponse;
    return std::tuple{field("valid", &T::valid), field("fault", &T::fault), field("hit", &T::hit),
                      field("paddr", &T::paddr)};
  }
};

// Tells the tracker of a reference that did not fault.
struct Touch {
  bool valid = false;
  Frame frame{};
  TlbSlot slot{};
  bool store = false;  // in the RTL it is the MMU that adds this, and not the TLB

  static constexpr auto fields() {
    return std::tuple{field("valid", &Touch::valid), field("frame", &Touch::frame),
                      field("slot", &Touch::slot), field("store", &Touch::store)};
  }
};

// The end of a walk. On a fault `pte` and `level` are zero.
struct Refill {
  bool valid = false;
  bool fault = false;
  Pte pte{};
  std::uint8_t level = 0;

  static constexpr auto fields() {
    return std::tuple{field("valid", &Refill::valid), field("fault", &Refill::fault),
                      field("pte", &Refill::pte), field("level", &Refill::level)};
  }
};

enum class MemoryOp : std::uint8_t { kRead, kWrite, kCompareAndWrite };

constexpr std::array<std::string_view, 3> names_of(MemoryOp /*tag*/) {
  return {"read", "write", "compare_write"};
}

// Fields that the operation does not use are zero.
struct MemoryRequest {
  bool valid = false;
  MemoryOp op{};
  PhysicalAddress addr{};
  std::uint64_t data = 0;
  std::uint64_t expect = 0;

  static constexpr auto fields() {
    using T = MemoryRequest;
    return std::tuple{field("valid", &T::valid), field("op", &T::op), field("addr", &T::addr),
                      field("data", &T::data), field("expect", &T::expect)};
  }
};

struct MemoryResponse {
  bool valid = false;
  std::uint64_t data = 0;  // what the word held before the operation

  static constexpr auto fields() {
    return std::tuple{field("valid", &MemoryResponse::valid), field("data", &MemoryResponse::data)};
  }
};

// Virtual time passes: 1 for a retired reference, or a gap.
struct Elapse {
  bool valid = false;
  std::uint32_t amount = 0;

  static constexpr auto fields() {
    return std::tuple{field("valid", &Elapse::valid), field("amount", &Elapse::amount)};
  }
};

// The registers of hw/arch, as wires.

struct ContextPins : Context {
  static constexpr auto fields() {
    using T = Context;
    return std::tuple{
        field("root", &T::root), field("asid", &T::asid), field("supervisor", &T::supervisor),
        field("sum", &T::sum),   field("mxr", &T::mxr),   field("hardware_rm", &T::hardware_rm)};
  }
};

struct FenceRequest : Fence {
  bool valid = false;

  static constexpr auto fields() {
    using T = FenceRequest;
    return std::tuple{field("valid", &T::valid), field("by_vaddr", &T::by_vaddr),
                      field("vaddr", &T::vaddr), field("by_asid", &T::by_asid),
                      field("asid", &T::asid)};
  }
};

struct EntryRequest : TlbWrite {
  bool valid = false;

  // The RTL's mmu has no pins for this request, so it is sent as one word on pte_rsp.
  MemoryResponse as_word() const { return {valid, raw(pte) | std::uint64_t{level} << 54}; }

  static constexpr auto fields() {
    using T = EntryRequest;
    return std::tuple{field("valid", &T::valid), field("pte", &T::pte), field("level", &T::level)};
  }
};

struct CommandRequest : TrackerCommand {
  bool valid = false;

  static constexpr auto fields() {
    using T = CommandRequest;
    return std::tuple{field("valid", &T::valid), field("op", &T::op), field("frame", &T::frame),
                      field("data", &T::data)};
  }
};

struct CommandResponse : TrackerReply {
  bool valid = false;

  static constexpr auto fields() {
    using T = CommandResponse;
    return std::tuple{field("valid", &T::valid), field("data", &T::data), field("tie", &T::tie)};
  }
};

struct DiskSubmit : DiskRequest {
  bool valid = false;

  static constexpr auto fields() {
    using T = DiskSubmit;
    return std::tuple{field("valid", &T::valid), field("write", &T::write),
                      field("block", &T::block), field("frame", &T::frame)};
  }
};

// What drives the MMU's pins from outside. The names are its ports'.
struct MmuInputs {
  TranslateRequest req;
  ContextPins ctx;
  FenceRequest fence;
  bool pte_req_ready = false;
  MemoryResponse pte_rsp;
  std::uint32_t tick_period = 0;
  Elapse elapse;
  bool tick_take = false;
  CommandRequest cmd;
  std::uint64_t stamp_base = 0;
  bool stamp_req_ready = false;
  MemoryResponse stamp_rsp;
  EntryRequest entry = {};

  static constexpr auto fields() {
    using T = MmuInputs;
    return std::tuple{field("req", &T::req),
                      field("ctx", &T::ctx),
                      field("fence", &T::fence),
                      field("pte_req_ready", &T::pte_req_ready),
                      field("pte_rsp", &T::pte_rsp),
                      field("tick_period", &T::tick_period),
                      field("elapse", &T::elapse),
                      field("tick_take", &T::tick_take),
                      field("cmd", &T::cmd),
                      field("stamp_base", &T::stamp_base),
                      field("stamp_req_ready", &T::stamp_req_ready),
                      field("stamp_rsp", &T::stamp_rsp),
                      field("entry", &T::entry)};
  }
};

struct MmuOutputs {
  bool req_ready = true;
  TranslateResponse rsp;
  MemoryRequest pte_req;
  bool tick_due = false;
  bool cmd_ready = true;
  CommandResponse reply;
  MemoryRequest stamp_req;

  static constexpr auto fields() {
    using T = MmuOutputs;
    return std::tuple{field("req_ready", &T::req_ready), field("rsp", &T::rsp),
                      field("pte_req", &T::pte_req),     field("tick_due", &T::tick_due),
                      field("cmd_ready", &T::cmd_ready), field("reply", &T::reply),
                      field("stamp_req", &T::stamp_req)};
  }
};

}  // namespace pagewave
