#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/bench/rig.h"
#include "tb/cli/command.h"
#include "tb/cli/steps_option.h"
#include "tb/script/script.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {
namespace {

void run_script_file(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw InputError("name one script file.");
  if (arguments.value("steps") == "frames")
    throw InputError("--steps=frames: a script has no OS to fill frames. Use --steps.");
  protect_inputs(arguments, {{"waves"}});
  const Script script = parse_script(ByteStream(arguments.operands.front()));
  Settings settings = arguments.settings;
  settings["mode"] = name_of(script.mode);
  settings["policy"] = "fifo";  // which fits no tracker
  const RunConfig config = make_config(settings);
  require_use_of_rtl_dir(config);
  Rig rig(config, settings);
  const std::string waves = rig.drive([&] {
    fmt::print("{}", run_script(script, rig.engine(), rig.status(),
                                config.os.rm == RmMode::kHardware, wants_steps(arguments)));
  });
  if (config.uses_rtl_dir())
    fmt::print(stderr, "This is your own Verilog, from {}.\n", config.rtl_dir);
  fmt::print(stderr, "{}", waves);
}

}  // namespace

Command script_command() {
  return {"script",
          "Drive the MMU by hand, with no OS",
          "FILE",
          table_options({"engine", "tlb-entries", "tlb-ways", "tlb-policy", "seed", "rm",
                         "mem-latency", "clock", "lockstep", "rtl-dir"}) +
              std::vector<OptionText>{
                  {"steps", "", "", "show each TLB lookup, and the PTEs that are read"}} +
              wave_options(),
          "  pagewave script examples/walk.script --steps\n",
          run_script_file};
}

}  // namespace pagewave
