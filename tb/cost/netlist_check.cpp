#include "tb/cost/netlist_check.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/cache.h"
#include "tb/io/host.h"
#include "tb/io/subprocess.h"
#include "tb/verify/behaviour/trial.h"

namespace pagewave {
namespace {

constexpr Cycles kNetlistCycles = 20'000;

[[noreturn]] void refuse_misreading(const Flow& flow, const RtlDesign& design,
                                    const Netlist& netlist, std::string_view difference) {
  throw InputError(fmt::format(
      "--rtl-dir {}: Yosys builds another circuit than your Verilog simulates, so its cost would "
      "be wrong.\nThe design is {}; {}.\n{}Write it more plainly: an array of vectors in place of "
      "an array of structs, no index out of range, and no code that only a simulator sees.",
      flow.sources().user_folder(), design.describe(), difference,
      warnings_for_reading(netlist.warnings)));
}

}  // namespace

std::string warnings_for_reading(std::string_view warnings) {
  constexpr std::size_t kMostShown = 8;
  if (trim(warnings).empty()) return {};
  std::vector<std::string_view> lines = split(trim(warnings), '\n');
  const std::size_t more = lines.size() - std::min(lines.size(), kMostShown);
  lines.resize(lines.size() - more);
  return fmt::format("Yosys warns:\n  {}\n{}", join(lines, "\n  "),
                     more == 0 ? "" : fmt::format("  and {} more lines\n", more));
}

std::string check_netlist(const Flow& flow, const RtlDesign& design, const MmuConfig& machine) {
  const Netlist netlist = flow.netlist(design);
  cached_folder("checked-" + netlist.key, [&](const std::filesystem::path& /*folder*/) {
    require_program("verilator", "checking what Yosys makes of --rtl-dir", "verilator g++");
    const RtlSources synthesized(design.top, netlist.verilog);
    const VerifyOptions options{/*seed=*/1, kNetlistCycles, "", &synthesized};
    try {
      // A browser is built without the checks, and has stopped above for lack of Verilator.
      if constexpr (!kInBrowser) {
        check_behaviour(design.top, machine, flow.sources(), options);
        if (design.top == "mmu") check_behaviour("timer", machine, flow.sources(), options);
      }
    } catch (const NetlistDiffers& difference) {
      refuse_misreading(flow, design, netlist, difference.what());
    }
  });
  return warnings_for_reading(netlist.warnings);
}

}  // namespace pagewave
