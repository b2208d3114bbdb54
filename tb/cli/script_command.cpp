#include <fmt/core.h>

#include "hw/arch/errors.h"
#include "tb/bench/simulation.h"
#include "tb/cli/command.h"
#include "tb/script/script.h"

namespace pagewave {
namespace {

void run_script_file(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw InputError("name one script file.");
  const Script script = parse_script(ByteStream(arguments.operands.front()));
  Settings settings = arguments.settings;
  settings["mode"] = name_of(script.mode);
  settings["policy"] = "fifo";  // which fits no tracker
  const RunConfig config = make_config(settings);
  const auto engine = make_engine(config.engine, hardware_for(config), {});
  fmt::print("{}", run_script(script, *engine, config.os.rm == RmMode::kHardware));
}

}  // namespace

Command script_command() {
  return {"script",
          "Drive the MMU by hand, with no OS",
          "FILE",
          table_options(
              {"engine", "tlb-entries", "tlb-ways", "tlb-policy", "seed", "rm", "mem-latency"}),
          "  pagewave script examples/walk.script\n",
          run_script_file};
}

}  // namespace pagewave
