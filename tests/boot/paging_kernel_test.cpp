#include "tests/boot/guests.h"

namespace pagewave::test {
namespace {

class BootPagingKernel : public Boot,
                         public testing::WithParamInterface<std::tuple<std::string, int>> {};

TEST_P(BootPagingKernel, FaultsAsRunDoesOnTheSameReferences) {
  const auto& [policy, frames] = GetParam();
  const Outcome booted =
      shell(fmt::format("make -s -f '{}' run POLICY={} FRAMES={} TICK=300 NUMBERS=5000 "
                        "OPTIONS='--check --save-references r.pwt --json=boot.json'",
                        source_path("examples/paging-kernel/Makefile"), policy, frames));
  ASSERT_EQ(booted.status, 0) << booted.err;
  const nlohmann::json model =
      run(fmt::format("r.pwt --engine fast --policy {} --frames {} --tick 300", policy, frames));
  EXPECT_GT(model["writebacks"], 10);
  EXPECT_EQ(nlohmann::json::parse(get_file("boot.json"))["page_faults"], model["page_faults"]);
  EXPECT_THAT(booted.out, testing::StartsWith(fmt::format(
                              "sorted\npage faults {}\nwrite-backs {}\n",
                              model["page_faults"].get<int>(), model["writebacks"].get<int>())));
}

INSTANTIATE_TEST_SUITE_P(Boot, BootPagingKernel,
                         testing::Combine(testing::Values("clock", "aging", "lru", "aging:hw=sram",
                                                          "lru:hw=list", "lru:hw=pte",
                                                          "lru:hw=log"),
                                          testing::Values(4, 7)));

TEST(BootPagingKernelWithAList, FaultsAsExactLruDoes) {
  const Outcome booted =
      shell(fmt::format("make -s -f '{}' run POLICY=lru:hw=log CHOOSER=list.c FRAMES=7 "
                        "NUMBERS=5000 OPTIONS='--save-references r.pwt'",
                        source_path("examples/paging-kernel/Makefile")));
  ASSERT_EQ(booted.status, 0) << booted.err;
  const int faults = run("r.pwt --engine fast --policy lru --frames 7")["page_faults"];
  EXPECT_THAT(booted.out, testing::StartsWith(fmt::format("sorted\npage faults {}\n", faults)));
}

}  // namespace
}  // namespace pagewave::test
