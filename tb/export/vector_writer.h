// Plays a core and a memory round the MMU, exactly as files/bench.sv will, and writes down each
// operation with its answer. files/README.md describes the lines.
#pragma once

#include <map>
#include <string>

#include "hw/arch/pagewave_mmu.h"
#include "tb/board/core_board.h"

namespace pagewave {

inline constexpr int kVectorsVersion = 1;

class VectorWriter {
 public:
  static constexpr Cycles kNoCancel = 0xff;

  VectorWriter(CoreMmuConfig config, CoreBoard& board);

  const CoreMmuConfig& config() const { return config_; }
  // For fetch() and access(). The other calls work in machine mode.
  void set_csrs(const Csrs& csrs) { csrs_ = csrs; }
  // Memory answers these 4 KiB with an error.
  void break_memory_at(PhysicalAddress start) { broken_ = start; }

  // `cancel_after` is the number of cycles until the request's cancel rises.
  CoreResponse fetch(VirtualAddress vaddr, Cycles cancel_after = kNoCancel);
  CoreResponse access(DataOp op, VirtualAddress vaddr, std::uint8_t strobes,
                      Cycles cancel_after = kNoCancel);
  void fence(const Fence& fence);
  // Another master flips a software bit of the next PTE that is read under the lock.
  void meddle();

  std::uint64_t load(PhysicalAddress address);
  void store(PhysicalAddress address, std::uint64_t word);
  std::uint64_t get(pagewave_register at) { return load(config_.register_base + at); }
  void put(pagewave_register at, std::uint64_t word);
  TrackerReply command(const TrackerCommand& command);
  void comment(std::string_view text);

  const std::string& text() const { return text_; }
  std::uint64_t operations() const { return operations_; }
  Cycles cycles() const { return cycles_; }
  // Every word that has been written, by its address.
  const std::map<PhysicalAddress, std::uint64_t>& memory() const { return memory_; }
  std::optional<PhysicalAddress> broken() const { return broken_; }

 private:
  CoreResponse run(const Csrs& csrs, const DataRequest& request, bool is_fetch,
                   Cycles cancel_after);
  void step();
  BusResponse serve(const BusRequest& request);

  CoreMmuConfig config_;
  CoreBoard& board_;
  Csrs csrs_;
  CoreInputs in_;
  CoreOutputs out_;
  std::map<PhysicalAddress, std::uint64_t> memory_;
  std::optional<PhysicalAddress> broken_;
  bool meddles_ = false;
  std::uint32_t traffic_ = 0;  // a checksum of the requests since the last answer
  bool has_waited_ = false;
  BusResponse owed_;
  Cycles owed_in_ = 0;
  std::string text_;
  std::uint64_t operations_ = 0;
  Cycles cycles_ = 0;
};

}  // namespace pagewave
