// A script drives the MMU with no OS. docs/scripts.md gives the syntax.
#pragma once

#include <string>
#include <vector>

#include "tb/bench/observer.h"
#include "tb/engine/engine.h"
#include "tb/io/byte_stream.h"

namespace pagewave {

struct ScriptLine {
  enum class Kind : std::uint8_t { kContext, kPoke, kPeek, kAccess, kFence };

  Kind kind{};
  std::uint64_t address = 0;
  std::uint64_t value = 0;
  Access access{};
  Context context{};  // the whole of it, as satp or priv leaves it
  Fence fence{};
};

struct Script {
  Mode mode{};
  std::vector<ScriptLine> lines;
  std::optional<Geometry> geometry = {};  // if the mode alone does not give it
};

// The whole script is checked before any of it runs. `of_options` gives the page size, and the
// geometry of a script whose mode is "own".
Script parse_script(ByteStream bytes, const Geometry& of_options = Geometry());

// Returns what the script prints. With `shows_walks`, that includes what the TLB and the walker
// did. Where there is no walker, each miss costs `refill_trap` and runs the OS's handler.
std::string run_script(const Script& script, Engine& engine, BenchStatus& status, bool hardware_rm,
                       bool shows_walks = false, std::optional<Cycles> refill_trap = {});

}  // namespace pagewave
