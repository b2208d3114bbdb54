#include "tests/support/support.h"

namespace pagewave::test {
namespace {

TEST(ScriptMachine, TakesFurtherTlbsAndAWalkCache) {
  put_file("s",
           "mode sv32\nsatp 0x1000 0\npoke 0x1000 0x801\npoke 0x2004 0x457\npoke 0x2008 0x857\n"
           "load 0x1000\nload 0x2000\nload 0x1000\n");
  EXPECT_THAT(
      output_of("script s --steps --tlb-entries 1 --l2-tlb-entries 2 --walk-cache 1"),
      testing::AllOf(HasSubstr("second-level hit"), HasSubstr("the walk cache answered 1")));
  EXPECT_THAT(output_of("script s --machine rocket"), HasSubstr("load 0x2000 0x2000"));
  EXPECT_THAT(refusal_of("script s --mode sv39"), HasSubstr("the script says sv32"));
  EXPECT_THAT(refusal_of("script s --address-bits 16"), HasSubstr("mode own"));
}

TEST(ScriptMachine, TakesAGeometryOfItsOwn) {
  put_file("s", "mode own\nsatp 0x1000 0\npoke 0x1006 0x1c57\nload 0x312\n");
  EXPECT_EQ(output_of("script s --address-bits 12 --page-size 256 --pte-size 2"),
            "load 0x312 0x712\n");
  EXPECT_THAT(refusal_of("script s"), HasSubstr("--address-bits"));
}

}  // namespace
}  // namespace pagewave::test
