// Random options for RapidCheck properties.
#pragma once

#include <fmt/format.h>
#include <rapidcheck.h>

#include "sw/policy/registry.h"
#include "tests/support/support.h"
// After gtest.h, which it needs.
#include <rapidcheck/gtest.h>

namespace pagewave::test {

// From `least` to `most`, whatever RapidCheck's size is.
inline int any_from(int least, int most) {
  return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

inline std::string any_of(const std::vector<std::string>& choices) {
  return choices.at(static_cast<std::size_t>(any_from(0, static_cast<int>(choices.size()) - 1)));
}

inline std::string any_workload() {
  return fmt::format(" --workload {}:pages={}:refs={}:writes={}:gap={}:seed={}",
                     any_of({"uniform", "80-20", "zipf", "loop", "phases:set=4:length=40"}),
                     any_from(5, 24), any_from(50, 400), any_from(0, 60),
                     any_of({"0", "0", "3", "47"}), any_from(0, 9999));
}

inline std::string any_policy() {
  std::vector<std::string> policies = {"lru:bits=4",
                                       "lru:shift=3:tie=clean",
                                       "lru:hw=pte",
                                       "lru:hw=tlb:bits=5",
                                       "mru:hw=list",
                                       "lru:hw=matrix",
                                       "lfu:search=tree:bits=2",
                                       "mfu:search=os",
                                       "aging:hw=none",
                                       "aging:bits=3:load=4:use-r=0",
                                       "wsclock:tau=9",
                                       "working-set:tau=20",
                                       "working-set-exact:k=5",
                                       "lru:hw=cached:entries=2:ways=2:every=3",
                                       "lru:hw=log:ring=5:filter=2",
                                       "arc:ring=3",
                                       "aging:hw=sram:row=2:batch=3",
                                       "lru:search=sample:draws=2",
                                       "nfu:search=sample:draws=2:batch=2:tie=clean",
                                       "linux:batch=2",
                                       "mglru:batch=1"};
  for (const PolicyInfo& info : all_policies()) policies.emplace_back(info.name);
  return any_of(policies);
}

// Options that decide the faults.
inline std::string any_memory() {
  return fmt::format(" --frames {} --tick {} --r-on-load {}", any_from(1, 12), any_from(1, 40),
                     any_from(0, 1));
}

// Several processes, and the OS's optional work. It needs at least 4 frames.
inline std::string any_os() {
  const std::string allocation =
      any_of({"", " --scope local", " --shares proportional",
              " --allocation pff --pff-grow 4 --pff-shrink 9", " --allocation working-set"});
  const bool shares_are_fixed =
      !allocation.empty() && allocation.find("allocation") == std::string::npos;
  return fmt::format(
      " --processes {} --quantum {} --asids {} --ws-window {} --swap {} --pool {} --clean {} "
      "--cluster {} --read-ahead {} --disk-seek {} --read-only={}{}{}",
      any_from(1, shares_are_fixed ? 2 : 6), any_from(1, 60), any_of({"1", "2", "256"}),
      any_from(1, 30), any_of({"0", "0", "3", "20"}), any_of({"none", "1", "1:2"}),
      any_of({"0", "3"}), any_from(1, 3), any_of({"0", "1", "5"}), any_of({"0", "40"}),
      any_of({"0x100000-0x100001", "0x9000-0xa000"}), allocation,
      shares_are_fixed ? ""
                       : any_of({"", " --admission", " --admission --prepage", " --lazy-fence"}));
}

// The instruction TLB, the second level and the walk cache, each about half of the time.
inline std::string any_further_tlbs() {
  std::string options;
  for (const char* level : {"itlb", "l2-tlb"}) {
    const int ways = 1 << any_from(0, 2);
    options += fmt::format(" --{0}-entries {1} --{0}-ways {2}", level,
                           ways * any_from(1, 5) * any_from(0, 1), ways);
  }
  return options + fmt::format(" --l2-tlb-latency {} --walk-cache {}", any_from(1, 4),
                               any_from(1, 5) * any_from(0, 1));
}

inline std::string any_cache(const char* name) {
  const int ways = any_from(1, 4);
  const int line = 8 << any_from(0, 4);
  return fmt::format(" --{} {}:ways={}:line={}:policy={}:write={}:allocate={}", name,
                     any_from(1, 6) * ways * line, ways, line,
                     any_of({"lru", "fifo", "random", ways == 3 ? "lru" : "plru"}),
                     any_of({"back", "back", "through"}), any_of({"1", "1", "0"}));
}

inline std::string any_caches() {
  std::string options =
      fmt::format(" --write-buffer {} --cache-tables {}", any_from(0, 2), any_from(0, 1));
  const int levels = any_from(-1, 3);
  if (levels >= 1) options += any_cache("l1") + (any_from(0, 1) == 1 ? any_cache("l1i") : "");
  if (levels >= 2) options += any_cache("l2");
  if (levels >= 3) options += any_cache("l3");
  return options;
}

// Options that must not decide the faults.
inline std::string any_hardware() {
  const int ways = 1 << any_from(0, 2);
  return any_further_tlbs() + any_caches() +
         fmt::format(
             " --tlb-entries {} --tlb-ways {} --tlb-policy {} --mode {} --rm {} --data-latency {} "
             "--mem-latency {} --trap-latency {} --disk-latency {}",
             ways * any_from(1, 3), ways, any_of({"lru", "plru", "fifo", "random"}),
             any_of({"sv32", "sv39", "sv48", "sv57"}), any_of({"hardware", "trap", "emulate"}),
             any_from(1, 6), any_from(1, 5), any_from(0, 9), any_of({"0", "1", "2", "7", "300"}));
}

}  // namespace pagewave::test
