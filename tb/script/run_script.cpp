#include <fmt/core.h>

#include "tb/script/script.h"

namespace pagewave {
namespace {

std::string run_access(const ScriptLine& line, Engine& engine) {
  const TranslateResponse response = engine.translate(VirtualAddress{line.address}, line.access);
  engine.idle(1);
  return fmt::format("{} {:#x} {}\n", name_of(line.access), line.address,
                     response.fault ? fmt::format("fault {}", page_fault_cause(line.access))
                                    : fmt::format("{:#x}", raw(response.paddr)));
}

}  // namespace

std::string run_script(const Script& script, Engine& engine, BenchStatus& status,
                       bool hardware_rm) {
  const auto set_context = [&](Context context) {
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
        printed += run_access(line, engine);
        ++status.reference;
        break;
      case ScriptLine::Kind::kFence: engine.fence(line.fence); break;
    }
  }
  return printed;
}

}  // namespace pagewave
