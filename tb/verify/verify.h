// `pagewave verify`: one block of RTL against its model, under random stimulus.
#pragma once

#include <stdexcept>

#include "tb/rtl/rtl_design.h"
#include "tb/verify/cases.h"
#include "tb/verify/findings.h"
#include "tb/verify/stimulus.h"

namespace pagewave {

struct VerifyOptions {
  std::uint64_t seed;
  Cycles cycles;              // of the runs with resets; the long run grows with it
  std::string coverage_file;  // for Verilator's line coverage, or empty
  // For check_behaviour: the same design, synthesized. It gets the same inputs, and if its outputs
  // differ, NetlistDiffers is thrown. No waveform is written.
  const RtlSources* netlist = nullptr;
};

class NetlistDiffers : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Gives a verdict for each kind of run, and writes no waveform.
Findings check_clone(const VerifyCase& verify_case, const RtlSources& sources,
                     const VerifyOptions& options, Coverage& coverage);

// The same runs, but at the first difference it draws both sides and throws a CheckFailure.
Coverage verify(const VerifyCase& verify_case, const RtlSources& sources,
                const VerifyOptions& options);

}  // namespace pagewave
