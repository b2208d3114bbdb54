#include "tb/record/own_tool.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/cache.h"
#include "tb/io/embedded.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"
#include "tb/io/subprocess.h"

namespace pagewave {
namespace {

std::string about_valgrind(const std::string& question) {
  const ProgramResult result = run_program({"pkg-config", question, "valgrind"});
  if (result.status != 0)
    throw InputError("pkg-config does not find Valgrind's headers and libraries.");
  return std::string(trim(result.output));
}

// A tool is a whole program with no C library, at an address of Valgrind's choosing.
std::vector<std::string> tool_build_command(const std::string& platform) {
  const std::string arch = about_valgrind("--variable=arch");
  const std::string os = about_valgrind("--variable=os");
  const std::string words = fmt::format(
      "cc -O2 -w -fno-builtin -fno-stack-protector -fno-strict-aliasing -fno-pie -no-pie "
      "-DVGA_{0}=1 -DVGO_{1}=1 -DVGP_{0}_{1}=1 -DVGPV_{0}_{1}_vanilla=1 {2} tool.c -o pagewave-{3} "
      "-static -nodefaultlibs -nostartfiles -u _start -Wl,-Ttext-segment={4} {5}",
      arch, os, about_valgrind("--cflags"), platform,
      about_valgrind("--variable=valt_load_address"), about_valgrind("--libs"));
  std::vector<std::string> command;
  for (const std::string_view word : split(words, ' ')) {
    if (!word.empty()) command.emplace_back(word);
  }
  // Newer versions need it, and leave it out of --libs.
  const std::string support =
      fmt::format("{}/valgrind/libgcc-sup-{}.a", about_valgrind("--variable=libdir"), platform);
  if (std::filesystem::exists(support)) command.push_back(support);
  return command;
}

}  // namespace

std::string own_valgrind_tool() {
  require_program("cc", "it", "gcc");
  require_program("pkg-config", "it", "pkg-config");
  const std::string_view source = embedded_files().at("tb/record/tool.c");
  const std::vector<std::string> command =
      tool_build_command(about_valgrind("--variable=platform"));
  const auto build = [&](const std::filesystem::path& folder) {
    write_file("the cache", folder / "tool.c", source);
    const ProgramResult result = run_program(command, folder);
    if (result.status != 0)
      throw InputError("it does not compile:\n" + result.output.substr(0, 600));
  };
  const std::string key =
      Hash().add(source).add(shell_words(command)).add(about_valgrind("--modversion")).hex();
  // Valgrind looks for a tool under its own folder, so the name climbs out of there.
  constexpr std::string_view kToRoot = "../../../../../../../../../../../..";
  return std::string(kToRoot) +
         absolute(cached_folder("recorder-" + key, build) / "pagewave").string();
}

}  // namespace pagewave
