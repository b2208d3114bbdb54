// Which cases `pagewave verify` runs.
#pragma once

#include <optional>

#include "tb/rtl/rtl_design.h"
#include "tb/verify/cases.h"

namespace pagewave {

struct VerifyRequest {
  std::vector<std::string> modules;    // if none is named, the user's; if there are none, all
  std::optional<std::string> machine;  // the options of the only one to try
  bool by_behaviour = false;
  bool with_range_ends = true;
};

struct VerifyPlan {
  std::vector<VerifyCase> cases;
  std::vector<std::string> unchecked;  // the user's modules that no case exercises
};

VerifyPlan plan_cases(const VerifyRequest& request, const RtlSources& sources);

// False for a translation unit, and for a scheme that is only Verilog.
bool has_model(const VerifyCase& verify_case);

}  // namespace pagewave
