#include <fmt/format.h>
#include <unistd.h>

#include "tb/boot/boot.h"
#include "tb/boot/guest_headers.h"
#include "tb/cli/command.h"

namespace pagewave {
namespace {

void write_guest_headers(const Arguments& arguments) {
  const auto is_typed = [&](std::string_view option) {
    return std::count(arguments.order.begin(), arguments.order.end(), option) != 0;
  };
  for (const OptionText& option : boot_options()) {
    const bool shapes_machine = option.group == "Tracker" || option.name == "mode" ||
                                option.name == "memory" || option.name == "rtl-dir";
    if (!arguments.operands.empty() || (!shapes_machine && is_typed(option.name)))
      throw InputError(
          "--headers boots nothing. Give it only --policy, --frames, --user-only, --memory and "
          "--mode.");
  }
  const std::string folder = arguments.value("headers");
  write_owned_folder(folder, guest_headers(make_boot_config(arguments.settings, "")));
  fmt::print(stderr, "Wrote the headers to {}. Include pagewave_machine.h and pagewave_region.h.\n",
             folder);
}

// Empty unless --json names one.
std::string json_file_of(const Arguments& arguments) {
  const std::string typed = arguments.value("json");
  return typed.find_first_of("./") != std::string::npos ? typed : "";
}

// Only --save-drive may replace a file that the boot reads, and only the drive.
void protect_guest_files(Arguments arguments) {
  if (json_file_of(arguments).empty()) arguments.settings.erase("json");
  for (const char* input : {"bios", "initrd"}) {
    if (arguments.has(input)) arguments.operands.push_back(arguments.value(input));
  }
  arguments.operands.emplace_back("/dev/stdin");
  protect_inputs(arguments, {{"save-drive"}, {"waves"}, {"save-references"}, {"json", ".json"}});
  if (arguments.has("drive")) arguments.operands.push_back(arguments.value("drive"));
  protect_inputs(arguments, {{"waves"}, {"save-references"}, {"json"}});
}

void boot_kernel(const Arguments& arguments) {
  refuse_lists(arguments);
  if (arguments.has("headers")) return write_guest_headers(arguments);
  if (arguments.operands.size() != 1)
    throw InputError(
        "name one kernel, an ELF file or a Linux image: pagewave boot KERNEL. A disk goes after "
        "--drive, and a file for the summary in --json=FILE.json.");
  protect_guest_files(arguments);
  const BootConfig config = make_boot_config(arguments.settings, arguments.operands.front());
  std::optional<OutputFile> json_file;
  if (!json_file_of(arguments).empty()) json_file.emplace("--json", json_file_of(arguments));
  const bool prints_json = !json_file && arguments.flag("json");

  const auto boot = std::make_unique<Boot>(config, arguments.settings);
  if (isatty(STDIN_FILENO) != 0) fmt::print(stderr, "Ctrl-C ends the run.\n");
  const BootResult result = boot->run();
  if (boot->console_is_mid_line()) fmt::print(stderr, "\n");
  fmt::print(stderr, "{}",
             prints_json ? boot_json(config, result) : "\n" + boot_summary(config, result));
  if (json_file) json_file->write(boot_json(config, result));
  const std::string unsaved = boot->save_outputs();
  if (json_file) json_file->commit();

  if (result.failure.empty() && result.ending != BootEnding::kInterrupted) {
    if (!unsaved.empty()) throw InputError(unsaved);
    return;
  }
  if (!unsaved.empty()) fmt::print(stderr, "{}\n", unsaved);
  if (result.ending == BootEnding::kInterrupted) throw Interrupted();
  if (result.is_refusal) throw InputError(result.failure);
  throw CheckFailure(result.failure);
}

}  // namespace

Command boot_command() {
  return {"boot",
          "Run a real kernel on a RISC-V hart behind the MMU",
          "KERNEL",
          boot_options() +
              std::vector<OptionText>{{"config", "FILE.toml", "",
                                       "the machine's options from a file; the command line wins",
                                       "Guest"}},
          "  pagewave boot kernel/kernel --drive fs.img\n"
          "  echo 'usertests -q' | pagewave boot kernel/kernel --drive fs.img --prompt '$ '\n"
          "  pagewave boot Image --bios fw_jump.elf --initrd initrd --memory 256M\n"
          "  pagewave boot kernel/kernel --drive fs.img --rtl-dir mine --check --switch-at "
          "symbol:kvminithart\n",
          boot_kernel};
}

}  // namespace pagewave
