// How a real chip would build a block: SRAM for what grows, and logic round it. The logic is
// measured on a small copy of the RTL, so the time that takes does not grow with the block.
#pragma once

#include "tb/config/run_config.h"
#include "tb/rtl/rtl_design.h"

namespace pagewave {

struct RealDesign {
  std::vector<RamShape> rams;
  std::optional<RtlDesign> logic;  // empty if even a small copy would take too long
  double scale = 1;                // of the copy's area, for flip-flops too many to synthesize
  MmuConfig machine;               // of which `logic` is a block
};

// Whether Yosys can build the block wholly of flip-flops in less than about a quarter of an hour.
bool tracker_fits_synthesis(const MmuConfig& mmu);
bool tlbs_fit_synthesis(const MmuConfig& mmu);

RealDesign real_tracker(const MmuConfig& mmu);
RealDesign real_mmu_without_tracker(const MmuConfig& mmu);

// Empty unless --write-buffer is given, and the tracker writes to memory. Nothing else uses it.
std::optional<RamShape> write_buffer_of(const RunConfig& config);

// A cache's data, in words of 64 bits.
RamShape data_array_of(const CacheConfig& cache);

}  // namespace pagewave
