// Plays the TLB and the OS round the block that stands in for the walker.
#pragma once

#include "hw/walker/software_refill.h"
#include "tb/verify/stimulus.h"

namespace pagewave {

class RefillStimulus : StimulusBase {
 public:
  using StimulusBase::StimulusBase;
  SoftwareRefill::Inputs next(const SoftwareRefill& model);
  using StimulusBase::start_burst;  // in which nothing happens
};

}  // namespace pagewave
