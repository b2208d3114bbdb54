#include <fmt/format.h>

#include "sw/kernel/refill.h"
#include "tb/bench/cpu.h"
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

class ScriptRunner {
 public:
  ScriptRunner(const Geometry& geometry, Engine& engine, BenchStatus& status, bool hardware_rm,
               std::optional<Cycles> refill_trap)
      : geometry_(geometry),
        engine_(engine),
        status_(status),
        hardware_rm_(hardware_rm),
        has_walker_(!refill_trap),
        os_(engine, refill_trap.value_or(0), hardware_rm, no_observers_, status) {
    set_context({});
  }

  // Returns what the line prints.
  std::string run(const ScriptLine& line, bool shows_walks) {
    const PhysicalAddress address{line.address};
    switch (line.kind) {
      case ScriptLine::Kind::kContext: set_context(line.context); break;
      case ScriptLine::Kind::kFence: engine_.fence(line.fence); break;
      case ScriptLine::Kind::kPoke:
        engine_.access_memory({true, MemoryOp::kWrite, address, line.value});
        break;
      case ScriptLine::Kind::kPeek:
        return fmt::format("peek {:#x} {:#x}\n", line.address,
                           engine_.access_memory({true, MemoryOp::kRead, address}));
      case ScriptLine::Kind::kAccess:
        return shows_walks ? access_and_explain(line) : outcome_line(line, access(line).response);
    }
    return {};
  }

 private:
  struct Answer {
    TranslateResponse response;  // with the hit of the first lookup
    bool l2_tlb_hit = false;
    bool trapped = false;
  };

  void set_context(const Context& given) {
    context_ = given;
    context_.hardware_rm = hardware_rm_;
    engine_.set_context(context_);
  }

  Answer access(const ScriptLine& line) {
    const VirtualAddress address{line.address};
    status_.in_flight = {address, 0, {}, line.access};
    Answer answer{engine_.translate(address, line.access)};
    answer.l2_tlb_hit = !answer.response.hit && engine_.l2_tlb_hit();
    answer.trapped = answer.response.fault && !has_walker_;
    if (answer.trapped) {
      os_.trap();
      const bool is_written = refill_tlb(os_, geometry_, context_, address, line.access);
      os_.set_activity(Activity::kLookup);
      const bool hit = answer.response.hit;
      if (is_written) answer.response = engine_.translate(address, line.access);
      answer.response.hit = hit;
    }
    engine_.idle(1);
    ++status_.reference;
    return answer;
  }

  std::string access_and_explain(const ScriptLine& line) {
    const VirtualAddress address{line.address};
    if (!geometry_.is_canonical(address)) {
      return outcome_line(line, access(line).response) +
             "  the address is not canonical, so nothing is looked up\n";
    }
    // Beforehand, since the walk may change the last PTE.
    Memory& memory = *engine_.view().memory;
    const std::vector<PteRead> reads =
        replay_walk(geometry_, memory, context_, address, line.access);
    const HardwareTraffic before = engine_.traffic();
    const auto [response, l2_tlb_hit, trapped] = access(line);
    const HardwareTraffic after = engine_.traffic();
    std::string text =
        outcome_line(line, response) +
        fmt::format("  page {:#x}, offset {:#x}: TLB {}{}{}\n", raw(geometry_.page_of(address)),
                    line.address % geometry_.page_bytes(), response.hit ? "hit" : "miss",
                    l2_tlb_hit ? ", second-level hit" : "",
                    trapped ? ", and a trap to the OS" : "");
    const std::uint64_t cached = after.walk_cache_hits - before.walk_cache_hits;
    if (after.walker_reads + cached == before.walker_reads && !trapped) return text;
    for (const PteRead& read : reads) {
      text += fmt::format("  level {}, index {:#x}: the PTE at {:#x} is {:#x}: {}\n", read.level,
                          read.index, raw(read.address), raw(read.entry), describe_pte(read.entry));
    }
    if (cached > 0) text += fmt::format("  the walk cache answered {} of those reads\n", cached);
    if (const Pte marked{memory.read(reads.back().address)}; marked != reads.back().entry) {
      text += fmt::format("  the {} writes {:#x}: {}\n", has_walker_ ? "walker" : "OS", raw(marked),
                          describe_pte(marked));
    }
    return text;
  }

  Geometry geometry_;
  Engine& engine_;
  BenchStatus& status_;
  bool hardware_rm_;
  bool has_walker_;
  Observers no_observers_;
  Cpu os_;  // runs the handler for a miss, where there is no walker
  Context context_;
};

}  // namespace

std::string run_script(const Script& script, Engine& engine, BenchStatus& status, bool hardware_rm,
                       bool shows_walks, std::optional<Cycles> refill_trap) {
  ScriptRunner runner(script.geometry.value_or(Geometry(script.mode)), engine, status, hardware_rm,
                      refill_trap);
  std::string printed;
  for (const ScriptLine& line : script.lines) printed += runner.run(line, shows_walks);
  return printed;
}

}  // namespace pagewave
