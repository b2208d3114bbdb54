#include "tb/verify/behaviour/behaviour.h"

#include "tb/rtl/unit_ports.h"

namespace pagewave {

Findings check_behaviour(std::string_view block, const MmuConfig& config, const RtlSources& sources,
                         const VerifyOptions& options) {
  if (block == "tracker") return check_tracker(config, sources, options);
  MmuConfig untracked = config;
  untracked.tracker = {};
  if (block == "timer") return check_timer(untracked, sources, options);
  if (const std::optional<OwnUnit> unit = own_unit_of(sources))
    return check_unit(*unit, untracked, sources, options);
  untracked.refill = RefillBy::kHardware;  // the TLBs cannot tell who refills them
  return check_translation(untracked, sources, options);
}

}  // namespace pagewave
