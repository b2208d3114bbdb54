#pragma once

#include "sw/text/text.h"
#include "tb/engine/engine.h"
#include "tests/support/support.h"

namespace pagewave::test {

// A test that runs once on each engine.
class OnEachEngine : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    if (GetParam() == "rtl") {
      NEEDS_TOOL("verilator");
    }
  }

  static std::string engine() { return " --engine " + GetParam(); }
};

inline std::vector<std::string> engine_names() {
  const auto names = all_names<EngineKind>();
  return {names.begin(), names.end()};
}

#define RUN_ON_EACH_ENGINE(suite)                                        \
  INSTANTIATE_TEST_SUITE_P(On, suite, testing::ValuesIn(engine_names()), \
                           [](const auto& test) { return test.param; })

}  // namespace pagewave::test
