#include "tb/boot/guest_headers.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "hw/devices/board_map.h"
#include "tb/export/exported_files.h"
#include "tb/export/machine_header.h"
#include "tb/io/embedded.h"
#include "tb/io/hash.h"

namespace pagewave {
namespace {

constexpr std::string_view kBuiltFor = "pagewave_built_for_";

std::string tracker_symbol(const BootConfig& config) {
  const std::string facts = Hash()
                                .add(tracker_info(config.hardware.mmu.tracker.kind).name)
                                .add(machine_header(config.core(Mode::kSv39)))
                                .add(config.user_only ? "user" : "all")
                                .hex();
  return std::string(kBuiltFor) + facts.substr(0, 16);
}

}  // namespace

FolderFiles guest_headers(const BootConfig& config) {
  FolderFiles files = driver_files(config.core(config.first_mode()));
  files["pagewave_region.h"] = embedded_files().at("hw/arch/pagewave_region.h");
  std::string& machine = files["pagewave_machine.h"];
  machine += fmt::format(
      "\n// The PLIC's sources.\n#define PAGEWAVE_TICK_SOURCE {}\n#define PAGEWAVE_LOG_SOURCE {}\n",
      raw(board_map::Source::kTick), raw(board_map::Source::kLog));
  if (config.has_tracker()) {
    machine += fmt::format(
        "\n// By this symbol, pagewave boot refuses to run the kernel on another tracker.\n"
        "__asm__(\".set {}, 1\");\n",
        tracker_symbol(config));
  }
  return files;
}

void refuse_kernel_for_other_tracker(const BootConfig& config, const Symbols& symbols) {
  const std::string fitted = tracker_symbol(config);
  for (const Symbols::Symbol& symbol : symbols.all()) {
    if (symbol.name.rfind(kBuiltFor, 0) != 0 || symbol.name == fitted) continue;
    throw InputError(fmt::format(
        "{}: it was built for a tracker that this machine lacks. Give the --policy, --frames and "
        "--user-only that went with --headers, or write the headers anew and build it again.",
        config.kernel));
  }
}

}  // namespace pagewave
