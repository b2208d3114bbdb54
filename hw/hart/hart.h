// One RV64IMAC hart, with machine, supervisor and user modes and Sstc. It does one thing at a time:
// an instruction takes a cycle, plus those of the requests that it makes of the MMU.
#pragma once

#include "hw/hart/alu.h"
#include "hw/hart/compressed.h"
#include "hw/hart/csr_file.h"
#include "hw/hart/hart_port.h"

namespace pagewave {

class Hart {
 public:
  // What a step did, if it is of interest outside.
  enum class Event : std::uint8_t {
    kNone,
    kTrap,    // last_trap() says which. No instruction retired
    kReturn,  // mret or sret
    kWait,    // wfi. The hart will go on at once, so it is for the caller to let time pass
    kSpin,    // a jump to itself
    kRegionBegins,
    kRegionEnds,
  };

  using Registers = std::array<std::uint64_t, 32>;

  CsrFile csrs;

  Hart(const Timebase& clock, const HartConfig& config) : csrs(clock, config) {}

  void connect(HartPort& port);
  // The arguments go to a0, a1 and a2.
  void start_at(VirtualAddress entry, const std::array<std::uint64_t, 3>& arguments);

  // Runs one instruction, or takes one trap.
  Event step();

  VirtualAddress pc() const { return VirtualAddress{pc_}; }
  const Registers& registers() const { return x_; }
  const Trap& last_trap() const { return trap_; }

 private:
  static constexpr std::uint64_t kNowhere = 1;  // no word is at an odd address

  // hart.cpp
  bool fetch();
  bool fetch_parcel(std::uint64_t address, std::uint32_t& parcel);
  void execute(Instruction in);
  void jump(std::uint64_t target, unsigned link = 0);
  void put(unsigned rd, alu::Result result);
  void raise(unsigned code, std::uint64_t value);
  void raise_illegal();
  void take_trap();

  // hart_memory.cpp
  void execute_load(Instruction in);
  void execute_store(Instruction in);
  void execute_atomic(Instruction in);
  bool transfer(DataOp op, std::uint64_t address, unsigned bytes, std::uint64_t& value);

  // hart_system.cpp
  void execute_system(Instruction in);
  void execute_csr(Instruction in);
  void return_from(Privilege handler);
  void note_hint(Instruction in);
  void tell_mmu_of_csrs();

  HartPort* port_ = nullptr;
  const Expansions& expansions_ = expansions();
  Registers x_{};
  std::uint64_t pc_ = 0;
  std::uint64_t reserved_ = kNowhere;  // by lr

  // The last word that was fetched. It serves the instructions that follow, until a jump.
  std::uint64_t buffered_at_ = kNowhere;
  std::uint64_t buffer_ = 0;

  // Of the step that is under way.
  std::uint32_t fetched_ = 0;
  std::uint64_t next_pc_ = 0;
  Event event_{};
  Trap trap_;
};

}  // namespace pagewave
