#pragma once

#include <vector>

#include "sw/policy/registry.h"
#include "sw/vm/start.h"

namespace pagewave {

enum class RmMode : std::uint8_t {
  kHardware,  // the walker sets R and M
  kTrap,      // the walker faults, and the OS sets them
  kEmulate,   // the OS learns of them by withholding valid and write permission
};

constexpr std::array<std::string_view, 3> names_of(RmMode /*tag*/) {
  return {"hardware", "trap", "emulate"};
}

enum class Scope : std::uint8_t { kGlobal, kLocal };
constexpr std::array<std::string_view, 2> names_of(Scope /*tag*/) { return {"global", "local"}; }

enum class Allocation : std::uint8_t { kFixed, kFaultFrequency, kWorkingSet };
constexpr std::array<std::string_view, 3> names_of(Allocation /*tag*/) {
  return {"fixed", "pff", "working-set"};
}

enum class FirstTouch : std::uint8_t { kDisk, kZero, kPresent, kInvalid };
constexpr std::array<std::string_view, 4> names_of(FirstTouch /*tag*/) {
  return {"disk", "zero", "present", "invalid"};
}

struct Shares {
  bool proportional = false;           // to the pages that each process touches
  std::vector<std::uint64_t> weights;  // if neither is given, the shares are equal
};

// The addresses from `start` up to, and not including, `end`.
struct Region {
  VirtualAddress start;
  VirtualAddress end;
};

// docs/processes.md explains each member, under its option.
struct OsConfig {
  Geometry geometry;
  std::uint32_t frames = 64;
  PolicySpec policy;
  std::uint64_t seed = 1;
  RmMode rm = RmMode::kHardware;
  bool lazy_fence = false;
  bool r_on_load = true;
  Start start;

  VirtualTime quantum = 10'000;
  std::uint32_t asids = 256;

  Scope scope = Scope::kGlobal;
  Shares shares;
  Allocation allocation = Allocation::kFixed;
  VirtualTime pff_grow = 100;
  VirtualTime pff_shrink = 1000;
  VirtualTime window = 10'000;
  bool admission = false;
  bool prepage = false;

  std::uint32_t swap_slots = 0;  // 0 is no limit
  std::uint32_t pool_low = 0;
  std::uint32_t pool_high = 0;  // 0 is no pool
  std::uint32_t clean = 0;
  std::uint32_t cluster = 1;
  std::uint32_t read_ahead = 0;

  std::vector<Region> read_only;
  std::vector<Region> no_execute;

  FirstTouch first_touch = FirstTouch::kDisk;
  std::uint32_t zero_rate = 16;  // bytes a cycle
  Cycles fault_latency = 0;
  bool aligns_tables = false;  // each to its own size; no option sets it
  Cycles scan_latency = 0;

  Cycles zeroing_cycles() const { return (geometry.page_bytes() + zero_rate - 1) / zero_rate; }
  bool tracks_working_sets() const { return admission || allocation == Allocation::kWorkingSet; }
  std::uint32_t frames_for_processes() const { return frames - pool_high; }
};

}  // namespace pagewave
