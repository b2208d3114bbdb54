#pragma once

#include <fmt/format.h>

#include "sw/text/text.h"
#include "tests/support/support.h"

namespace pagewave::test {

// The pages evicted, in order.
inline std::string victims(const std::string& refs, const std::string& policy, int frames = 3) {
  run(fmt::format("--refs '{}' --policy {} --frames {} --events events.csv", refs, policy, frames));
  return std::string(trim(shell("tail -n +2 events.csv | cut -d, -f13 | xargs").out));
}

}  // namespace pagewave::test
