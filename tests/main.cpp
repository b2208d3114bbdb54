#include <gtest/gtest.h>

#include <cstdlib>
#include <systemc>

int sc_main(int argc, char* argv[]) {
  setenv("RC_PARAMS", "seed=1 max_success=40 noshrink=1", 0);  // properties are seeded and quick
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
