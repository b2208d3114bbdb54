#include "tb/export/vector_writer.h"

#include <fmt/format.h>

#include <utility>

#include "hw/arch/errors.h"
#include "hw/arch/random.h"
#include "tb/io/terminal.h"

namespace pagewave {
namespace {

constexpr Cycles kLongestAnswer = bit(22);
constexpr std::size_t kMostVectorBytes = bit(28);

}  // namespace

VectorWriter::VectorWriter(CoreMmuConfig config, CoreBoard& board)
    : config_(std::move(config)),
      board_(board),
      text_(fmt::format("version {}\n", kVectorsVersion)) {}

CoreResponse VectorWriter::fetch(VirtualAddress vaddr, Cycles cancel_after) {
  return run(csrs_, {true, false, vaddr}, /*is_fetch=*/true, cancel_after);
}

// Each store has a word of its own, so a load shows which it came from.
CoreResponse VectorWriter::access(DataOp op, VirtualAddress vaddr, std::uint8_t strobes,
                                  Cycles cancel_after) {
  const std::uint64_t word = op == DataOp::kStore ? Random(operations_).next() : 0;
  return run(csrs_, {true, false, vaddr, op, strobes, word & low_bits(config_.word_bits())},
             /*is_fetch=*/false, cancel_after);
}

std::uint64_t VectorWriter::load(PhysicalAddress address) {
  const DataRequest request{true, false, VirtualAddress{raw(address)}, DataOp::kLoad,
                            config_.all_strobes()};
  return run({csrs_.satp}, request, /*is_fetch=*/false, kNoCancel).word;
}

void VectorWriter::store(PhysicalAddress address, std::uint64_t word) {
  const DataRequest request{
      true, false, VirtualAddress{raw(address)}, DataOp::kStore, config_.all_strobes(), word};
  run({csrs_.satp}, request, /*is_fetch=*/false, kNoCancel);
}

void VectorWriter::put(pagewave_register at, std::uint64_t word) {
  const DataRequest request{true,           false, VirtualAddress{raw(config_.register_base) + at},
                            DataOp::kStore, 0xf,   word & low_bits(32)};
  run({csrs_.satp}, request, /*is_fetch=*/false, kNoCancel);
}

void VectorWriter::meddle() {
  meddles_ = true;
  text_ += "meddle\n";
}

TrackerReply VectorWriter::command(const TrackerCommand& command) {
  if (command.op == TrackerOp::kSetMask || tracker_info(config_.mmu.tracker.kind).sees_pages) {
    put(PAGEWAVE_DATA_LOW, command.data);
    put(PAGEWAVE_DATA_HIGH, command.data >> 32);
  }
  put(PAGEWAVE_COMMAND, raw(command.frame) << PAGEWAVE_FRAME_SHIFT | raw(command.op));
  if (command.op == TrackerOp::kSearch) {
    const std::uint64_t victim = get(PAGEWAVE_DATA_LOW);
    return {victim, (get(PAGEWAVE_STATUS) & PAGEWAVE_TIE) != 0};
  }
  if (command.op != TrackerOp::kRead && command.op != TrackerOp::kReadCounter) return {};
  const std::uint64_t low = get(PAGEWAVE_DATA_LOW);
  return {get(PAGEWAVE_DATA_HIGH) << 32 | low};
}

void VectorWriter::fence(const Fence& fence) {
  in_.fence = {fence, true};
  in_.fence.vaddr = VirtualAddress{raw(fence.vaddr) & low_bits(config_.word_bits())};
  text_ += fmt::format("fence {:d} {:x} {:d} {:x}\n", fence.by_vaddr, raw(in_.fence.vaddr),
                       fence.by_asid, raw(fence.asid));
  step();  // between two requests it is always ready
  in_.fence = {};
  ++operations_;
}

void VectorWriter::comment(std::string_view text) { text_ += fmt::format("# {}\n", text); }

CoreResponse VectorWriter::run(const Csrs& csrs, const DataRequest& request, bool is_fetch,
                               Cycles cancel_after) {
  if (!(csrs == in_.csr)) {
    in_.csr = csrs;
    text_ += fmt::format("csr {:x} {} {:d} {} {:d} {:d} {:d}\n", csrs.satp, raw(csrs.privilege),
                         csrs.mprv, raw(csrs.mpp), csrs.sum, csrs.mxr, csrs.adue);
  }
  Cycles taken = 0;
  do {
    in_.data = request;
    in_.data.valid = !is_fetch;
    in_.data.cancel = cancel_after != kNoCancel && taken == cancel_after;
    in_.fetch = {is_fetch, in_.data.cancel, request.vaddr};
    step();
    if (++taken == kLongestAnswer)
      throw CheckFailure(
          fmt::format("time-out: the access to {:#x} has no answer", raw(request.vaddr)));
  } while (!out_.rsp.valid);

  const CoreResponse rsp = out_.rsp;
  text_ +=
      fmt::format("{} {:x} {:x} {:x} {:x} : {:d} {:x} {:x} {:x} : {:d} {:d} {:d} {:x} {:x}\n",
                  is_fetch ? "fetch" : name_of(request.op), raw(request.vaddr), request.strobes,
                  request.word, cancel_after, rsp.cancelled, rsp.cause, rsp.word, raw(rsp.paddr),
                  rsp.hit, out_.tick_irq, out_.log_irq, taken, std::exchange(traffic_, 0));
  step();
  in_.data = {};
  in_.fetch = {};
  ++operations_;
  throw_if_interrupted();
  if (text_.size() > kMostVectorBytes)
    throw InputError(
        "the vectors have passed 256 MiB, which Icarus would take hours over. Add --limit 10000.");
  return rsp;
}

// Two bits of the address make memory wait a cycle before it is ready, and before it answers.
void VectorWriter::step() {
  const BusRequest& request = out_.mem_req;
  in_.mem_rsp = owed_in_ == 1 ? owed_ : BusResponse{};
  if (owed_in_ > 0) --owed_in_;
  in_.mem_req_ready = request.valid && (has_waited_ || (raw(request.addr) & bit(3)) == 0);
  has_waited_ = request.valid && !in_.mem_req_ready;
  if (in_.mem_req_ready) {
    owed_ = serve(request);
    owed_in_ = 1 + (raw(request.addr) >> 4 & 1);
  }
  out_ = board_.step(in_);
  ++cycles_;
}

BusResponse VectorWriter::serve(const BusRequest& request) {
  const std::uint64_t flags = std::uint64_t{request.strobes} << 3 | (request.write ? 4U : 0U) |
                              (request.fetch ? 2U : 0U) | (out_.mem_lock ? 1U : 0U);
  traffic_ =
      static_cast<std::uint32_t>(31 * std::uint64_t{traffic_} + 2048 * raw(request.addr) + flags);
  if (out_.mem_lock && !request.write && std::exchange(meddles_, false))
    memory_[request.addr] ^= pte::kSoftware0;
  if (broken_ && raw(request.addr) - raw(*broken_) < kTableBytes) return {true, 0, /*error=*/true};
  if (!request.write) {
    const auto found = memory_.find(request.addr);
    return {true, found != memory_.end() ? found->second : 0};
  }
  std::uint64_t& word = memory_[request.addr];
  for (unsigned byte = 0; byte < 8; ++byte) {
    const std::uint64_t lane = (request.strobes & bit(byte)) != 0 ? low_bits(8) << 8 * byte : 0;
    word = (word & ~lane) | (request.data & lane);
  }
  return {true};
}

}  // namespace pagewave
