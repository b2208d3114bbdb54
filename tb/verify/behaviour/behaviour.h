// `pagewave verify --behaviour`: holds a design to what the architecture allows, whatever its
// timing and its own choices.
#pragma once

#include "tb/verify/findings.h"
#include "tb/verify/verify.h"

namespace pagewave {

struct OwnUnit;

// Every block but the timer and the tracker is judged inside the whole MMU.
Findings check_behaviour(std::string_view block, const MmuConfig& config, const RtlSources& sources,
                         const VerifyOptions& options);

Findings check_translation(const MmuConfig& config, const RtlSources& sources,
                           const VerifyOptions& options);
// For a user's translation_unit, through its socket.
Findings check_unit(const OwnUnit& unit, const MmuConfig& config, const RtlSources& sources,
                    const VerifyOptions& options);
Findings check_timer(const MmuConfig& config, const RtlSources& sources,
                     const VerifyOptions& options);
Findings check_tracker(const MmuConfig& config, const RtlSources& sources,
                       const VerifyOptions& options);

}  // namespace pagewave
