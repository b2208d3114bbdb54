// The whole MMU on an FPGA. Each step is cached, and is taken only if the last one leaves hope:
// a formula, a count of the storage, synthesis, packing, and then placing and routing.
#pragma once

#include "tb/cost/flow.h"
#include "tb/cost/fpga_parts.h"
#include "tb/output/result_json.h"

namespace pagewave {

class FpgaFlow {
 public:
  // Throws an InputError if the part is unknown or a tool is missing.
  explicit FpgaFlow(const std::string& part);

  const FpgaPart& part() const { return *part_; }
  // A user's translation unit alone, or else the MMU for a real core. Throws an InputError for a
  // machine that no real core can have.
  static RtlDesign design_of(const Flow& flow, const MmuConfig& mmu);

  // The "fpga" object of docs/cost.md.
  Json cost(const Flow& flow, const MmuConfig& mmu) const;
  bool has_cached_cost(const Flow& flow, const MmuConfig& mmu) const;
  // Yosys's, if the design has a module of the user's.
  std::string warnings(const Flow& flow, const MmuConfig& mmu) const;

 private:
  std::filesystem::path count_storage(const Flow& flow, const RtlDesign& design) const;
  std::string key_of(const Flow& flow, const RtlDesign& design) const;
  Json measure(const Flow& flow, const RtlDesign& design,
               const std::filesystem::path& folder) const;

  const FpgaPart* part_;
  std::string placer_version_;
};

}  // namespace pagewave
