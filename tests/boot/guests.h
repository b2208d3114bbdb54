// Builds and boots the tests' guests. scripts/test-boot installs the compiler.
#pragma once

#include <fmt/format.h>

#include "tests/support/support.h"

namespace pagewave::test {

inline constexpr const char* kCrossCompiler = "riscv64-unknown-elf-gcc";

class Boot : public testing::Test {
 protected:
  void SetUp() override { NEEDS_TOOL(kCrossCompiler); }

  // Makes the file `kernel` from C, which follows guest.h. `tracker` has the options of --headers.
  static void build(const std::string& source, const std::string& tracker = "") {
    put_file("guest.c", "#include \"guest.h\"\n" + source);
    const Outcome built = shell(fmt::format(
        "pagewave boot --headers include {0} && {1} -O1 -Wall -Werror "
        "-march=rv64imac_zicsr_zifencei "
        "-mabi=lp64 -mcmodel=medany -mno-relax -ffreestanding -nostdlib -Wl,--no-warn-rwx-segments "
        "-Iinclude -I'{2}' -T '{2}/link.ld' guest.c -o kernel",
        tracker, kCrossCompiler, source_path("tests/boot")));
    ASSERT_EQ(built.status, 0) << built.err;
  }

  // The limit turns a hang into a failure.
  static Outcome boot(const std::string& options = "") {
    return shell("pagewave boot kernel --limit 50000000 " + options);
  }

  // What the guest prints, before it turns the machine off.
  static std::string console_of(const std::string& source, const std::string& options = "") {
    build(source);
    const Outcome outcome = boot(options);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("turned the machine off"));
    return outcome.out;
  }

  static std::string failure_of(const std::string& source, const std::string& options = "") {
    build(source);
    const Outcome outcome = boot(options);
    EXPECT_EQ(outcome.status, 1) << outcome.err;
    return outcome.err;
  }

  static nlohmann::json summary_of(const std::string& options = "") {
    const Outcome outcome = boot("--json=summary.json " + options);
    EXPECT_EQ(outcome.status, 0) << options << "\n" << outcome.err;
    return nlohmann::json::parse(get_file("summary.json"));
  }
};

}  // namespace pagewave::test
