#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/bench/rig.h"
#include "tb/cli/command.h"
#include "tb/cli/steps_option.h"
#include "tb/config/own_unit.h"
#include "tb/config/quantities.h"
#include "tb/config/translation_options.h"
#include "tb/script/script.h"
#include "tb/waves/wave_recorder.h"

namespace pagewave {
namespace {

Geometry geometry_of_options(const Settings& settings) {
  Settings shaping = {{"frames", "1"}};
  for (const auto& setting : settings) {
    if (shapes_geometry(setting.first)) shaping.insert(setting);
  }
  return make_config(shaping).os.geometry;
}

void run_script_file(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw InputError("name one script file.");
  if (arguments.value("steps") == "frames")
    throw InputError("--steps=frames: a script has no OS to fill frames. Use --steps.");
  protect_inputs(arguments, {{"waves"}});
  refuse_lists(arguments);
  if (own_unit_in(arguments.value("rtl-dir")) != nullptr) {
    refuse_value(
        "rtl-dir", arguments.value("rtl-dir"),
        "a translation_unit knows nothing of privileges or superpages. Use 'pagewave run --refs'.");
  }
  const Script script =
      parse_script(ByteStream(arguments.operands.front()), geometry_of_options(arguments.settings));
  Settings settings = arguments.settings;
  if (!script.geometry.value_or(Geometry()).is_own()) {
    const std::string mode(name_of(script.mode));
    if (lower_case(trim(arguments.value("mode", mode))) != mode)
      refuse_value("mode", arguments.value("mode"),
                   "the script says " + mode + ". Change one of them.");
    settings["mode"] = mode;
  }
  settings["policy"] = "fifo";  // which fits no tracker
  const RunConfig config = make_config(settings);
  const std::optional<Cycles> refill_trap =
      config.refill == RefillBy::kSoftware ? std::optional(config.trap_latency) : std::nullopt;
  if (!refill_trap &&
      std::count(arguments.order.begin(), arguments.order.end(), "trap-latency") != 0)
    throw InputError(
        "--trap-latency: in a script only --refill software traps. Add that, or drop it.");
  require_use_of_rtl_dir(config);
  Rig rig(config, settings);
  const std::string waves = rig.drive([&] {
    fmt::print("{}",
               run_script(script, rig.engine(), rig.status(), config.os.rm == RmMode::kHardware,
                          wants_steps(arguments), refill_trap));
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
          table_options({"Machine", "Translation", "seed", "rm", "mem-latency", "trap-latency",
                         "Caches", "engine", "clock", "lockstep", "rtl-dir"}) +
              std::vector<OptionText>{
                  {"steps", "", "", "show each TLB lookup, and the PTEs that are read"},
                  {"config", "FILE.toml", "", "the machine of this file; the command line wins"}} +
              wave_options(),
          "  pagewave script examples/walk.script --steps\n",
          run_script_file};
}

}  // namespace pagewave
