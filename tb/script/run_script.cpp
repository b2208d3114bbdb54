#include <fmt/format.h>

#include "tb/output/walk_replay.h"
#include "tb/script/script.h"

namespace pagewave {
namespace {

std::string describe_pte(Pte entry) {
  if (!pte::has_all(entry, pte::kValid)) return "invalid";
  if (!pte::is_well_formed(entry)) return "a reserved encoding";
  if (!pte::is_leaf(entry)) return fmt::format("the table at {:#x}", raw(pte::table_of(entry)));
  std::string flags = "VRWXUGAD";
  for (std::size_t index = 0; index < flags.size(); ++index) {
    if (!pte::has_all(entry, bit(index))) flags[index] = '-';
  }
  return fmt::format("frame {:#x}, {}", pte::ppn(entry), flags);
}

std::string outcome_line(const ScriptLine& line, const TranslateResponse& response) {
  return fmt::format("{} {:#x} {}\n", name_of(line.access), line.address,
                     response.fault ? fmt::format("fault {}", page_fault_cause(line.access))
                                    : fmt::format("{:#x}", raw(response.paddr)));
}

TranslateResponse run_access(const ScriptLine& line, Engine& engine) {
  const TranslateResponse response = engine.translate(VirtualAddress{line.address}, line.access);
  engine.idle(1);
  return response;
}

std::string run_and_explain(const ScriptLine& line, Engine& engine, const Geometry& geometry,
                            const Context& context) {
  const VirtualAddress address{line.address};
  if (!geometry.is_canonical(address)) {
    return outcome_line(line, run_access(line, engine)) +
           "  the address is not canonical, so nothing is looked up\n";
  }
  // Beforehand, since the walk may change the last PTE.
  const std::vector<PteRead> reads =
      replay_walk(geometry, *engine.view().memory, context, address, line.access);
  const HardwareTraffic before = engine.traffic();
  const TranslateResponse response = run_access(line, engine);
  std::string text =
      outcome_line(line, response) +
      fmt::format("  page {:#x}, offset {:#x}: TLB {}\n", raw(geometry.page_of(address)),
                  line.address % geometry.page_bytes(), response.hit ? "hit" : "miss");
  if (engine.traffic().walker_reads == before.walker_reads) return text;
  for (const PteRead& read : reads) {
    text += fmt::format("  level {}, index {:#x}: the PTE at {:#x} is {:#x}: {}\n", read.level,
                        read.index, raw(read.address), raw(read.entry), describe_pte(read.entry));
  }
  if (engine.traffic().walker_writes > before.walker_writes) {
    const Pte marked{engine.view().memory->read(reads.back().address)};
    text += fmt::format("  the walker writes {:#x}: {}\n", raw(marked), describe_pte(marked));
  }
  return text;
}

}  // namespace

std::string run_script(const Script& script, Engine& engine, BenchStatus& status, bool hardware_rm,
                       bool shows_walks) {
  const Geometry geometry(script.mode);
  Context context;
  const auto set_context = [&](const Context& given) {
    context = given;
    context.hardware_rm = hardware_rm;
    engine.set_context(context);
  };
  set_context({});
  std::string printed;
  for (const ScriptLine& line : script.lines) {
    const PhysicalAddress address{line.address};
    switch (line.kind) {
      case ScriptLine::Kind::kContext: set_context(line.context); break;
      case ScriptLine::Kind::kPoke:
        engine.access_memory({true, MemoryOp::kWrite, address, line.value});
        break;
      case ScriptLine::Kind::kPeek:
        printed += fmt::format("peek {:#x} {:#x}\n", line.address,
                               engine.access_memory({true, MemoryOp::kRead, address}));
        break;
      case ScriptLine::Kind::kAccess:
        status.in_flight = {VirtualAddress{line.address}, 0, {}, line.access};
        printed += shows_walks ? run_and_explain(line, engine, geometry, context)
                               : outcome_line(line, run_access(line, engine));
        ++status.reference;
        break;
      case ScriptLine::Kind::kFence: engine.fence(line.fence); break;
    }
  }
  return printed;
}

}  // namespace pagewave
